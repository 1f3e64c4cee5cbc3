@ The ARM7 program: once a frame it reads X, Y and the touch screen, which the ARM9 cannot
@ reach, and writes them to one shared word. arm7.rs describes the word.
@ It is position-independent, and uses only ARMv4T instructions.

.syntax unified
.arm

.equ IO7, 0x04000000
.equ WORK_RAM, 0x03800000
.equ SAMPLE_LINE, 184                   @ just before the ARM9 starts its next frame

.section .arm7, "", %progbits
.balign 4
    mov     r11, #IO7
    str     r11, [r11, #0x208]          @ IME off: a halt ends on a request all the same

    @ Leave main RAM, where each fetch would hold up the ARM9.
    adr     r0, .Lresident
    adr     r1, .Lend
    mov     r2, #WORK_RAM
1:  ldr     r3, [r0], #4
    str     r3, [r2], #4
    cmp     r0, r1
    blo     1b
    mov     pc, #WORK_RAM

.Lresident:
    msr     cpsr_c, #0xD3               @ the BIOS needs a stack in supervisor mode
    ldr     sp, =WORK_RAM + 0xFFC0
    msr     cpsr_c, #0xDF
    ldr     sp, =WORK_RAM + 0xFF00
    add     r10, r11, #0x100
    mov     r0, #0x8000
    strh    r0, [r10, #0x34]            @ RCNT: the mode in which EXTKEYIN is valid
    ldr     r0, =SAMPLE_LINE << 8 | 0x20
    strh    r0, [r11, #4]               @ DISPSTAT: request an interrupt at that line
    mov     r0, #4
    str     r0, [r11, #0x210]           @ IE
    mov     lr, pc                      @ not `bl`: see touch.s
    b       arm7_start_touch

.Lframe:
    mvn     r0, #0
    str     r0, [r11, #0x214]           @ IF
    svc     0x60000                     @ halt

    mov     lr, pc
    b       arm7_sample_touch
    ldrh    r0, [r10, #0x36]            @ EXTKEYIN, where 0 is pressed
    mvn     r0, r0
    orr     r0, r8, r0, lsl #30
    ldr     r1, ={arm7_report}
    str     r0, [r1]
    b       .Lframe

@ The two routines through which touch.s reaches the hardware.
arm7_pen:
    ldrh    r0, [r10, #0x36]
    tst     r0, #0x40
    bx      lr

arm7_exchange:
    strh    r1, [r10, #0xC0]
    strh    r0, [r10, #0xC2]
1:  ldrh    r2, [r10, #0xC0]
    tst     r2, #0x80
    bne     1b
    ldrb    r0, [r10, #0xC2]
    bx      lr
.ltorg
