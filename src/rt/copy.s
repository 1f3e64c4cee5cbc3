@ The copy that the compiler calls to move a value: both addresses are multiples of four.
@ It replaces the compiler's own, which goes word by word and links in a much larger routine.
@ The same goes for clearing a value.

.syntax unified
.arm

.section .text.__aeabi_memcpy4, "ax", %progbits
.balign 4
.global __aeabi_memcpy4, __aeabi_memcpy8
.type __aeabi_memcpy4, %function
.type __aeabi_memcpy8, %function
__aeabi_memcpy4:
__aeabi_memcpy8:
    push    {{r4, lr}}
1:  subs    r2, r2, #16
    ldmiahs r1!, {{r3, r4, r12, lr}}
    stmiahs r0!, {{r3, r4, r12, lr}}
    bhi     1b
    movs    r2, r2, lsl #29             @ the length's bit 3 in C, and bit 2 in N
    ldmiacs r1!, {{r3, r4}}
    stmiacs r0!, {{r3, r4}}
    ldrmi   r3, [r1], #4
    strmi   r3, [r0], #4
    movs    r2, r2, lsl #2              @ bits 1 and 0
    ldrhcs  r3, [r1], #2
    strhcs  r3, [r0], #2
    ldrbmi  r3, [r1]
    strbmi  r3, [r0]
    pop     {{r4, pc}}

.section .text.__aeabi_memclr4, "ax", %progbits
.balign 4
.global __aeabi_memclr4, __aeabi_memclr8
.type __aeabi_memclr4, %function
.type __aeabi_memclr8, %function
__aeabi_memclr4:
__aeabi_memclr8:
    mov     r2, #0
    mov     r3, #0
1:  subs    r1, r1, #16
    stmiahs r0!, {{r2, r3}}
    stmiahs r0!, {{r2, r3}}
    bhi     1b
    movs    r1, r1, lsl #29
    stmiacs r0!, {{r2, r3}}
    strmi   r2, [r0], #4
    movs    r1, r1, lsl #2
    strhcs  r2, [r0], #2
    strbmi  r2, [r0]
    bx      lr
