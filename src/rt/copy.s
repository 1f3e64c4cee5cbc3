@ The copy that the compiler calls to move a value: both addresses are multiples of four.
@ It replaces the compiler's own, which goes word by word and links in a much larger routine.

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
