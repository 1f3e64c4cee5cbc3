@ The ARM7 program: once a frame it reads X, Y and the touch screen, which the ARM9 cannot
@ reach, and writes them to one shared word. arm7.rs describes the word.
@ It is position-independent, and uses only ARMv4T instructions.

.syntax unified
.arm

.equ IO7, 0x04000000
.equ WORK_RAM, 0x03800000
.equ SAMPLE_LINE, 184                   @ just before the ARM9 starts its next frame
.equ SPI_TOUCH, 0x8201                  @ on, the touch screen controller, 2 MHz
.equ SPI_HOLD, 0x0800
.equ MEASURE_X, 0xD0                    @ 12 bits, differential, pen detection left on
.equ MEASURE_Y, 0x90
.equ STEADY, 64                         @ how far two readings may differ: about four pixels

@ `bl` leaves a relocation, which a section that is not loaded cannot have.
.macro call target
    mov     lr, pc
    b       \target
.endm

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
    mov     r0, #MEASURE_X              @ one measurement turns pen detection on
    call    .Lmeasure
    mov     r8, #0                      @ the touch last reported

.Lframe:
    mvn     r0, #0
    str     r0, [r11, #0x214]           @ IF
    svc     0x60000                     @ halt

    ldrh    r9, [r10, #0x36]            @ EXTKEYIN, where 0 is pressed
    tst     r9, #0x40
    movne   r8, #0
    bne     .Lreport

    @ As the pen lands or lifts, readings are wild. Keep the last touch unless these agree.
    mov     r0, #MEASURE_X
    call    .Lmeasure_twice
    bhi     .Lreport
    mov     r7, r0
    mov     r0, #MEASURE_Y
    call    .Lmeasure_twice
    bhi     .Lreport
    ldrh    r1, [r10, #0x36]
    tst     r1, #0x40
    orreq   r8, r7, r0, lsl #12
    orreq   r8, r8, #1 << 24

.Lreport:
    mvn     r9, r9
    orr     r0, r8, r9, lsl #30
    ldr     r1, ={arm7_report}
    str     r0, [r1]
    b       .Lframe

@ r0: command in, mean of two readings out. The flags say "higher" if they disagree.
.Lmeasure_twice:
    mov     r6, lr
    mov     r5, r0
    call    .Lmeasure
    mov     r4, r0
    mov     r0, r5
    call    .Lmeasure
    sub     r1, r0, r4
    add     r0, r0, r4
    mov     r0, r0, lsr #1
    add     r1, r1, #STEADY
    cmp     r1, #2 * STEADY
    bx      r6

@ r0: command in, 12-bit reading out.
.Lmeasure:
    mov     r12, lr
    ldr     r1, =SPI_TOUCH | SPI_HOLD
    call    .Lexchange
    mov     r0, #0
    call    .Lexchange
    and     r3, r0, #0x7F
    bic     r1, r1, #SPI_HOLD
    mov     r0, #0
    call    .Lexchange
    mov     r0, r0, lsr #3
    orr     r0, r0, r3, lsl #5
    bx      r12

@ r0: byte in, byte out. r1: SPICNT.
.Lexchange:
    strh    r1, [r10, #0xC0]
    strh    r0, [r10, #0xC2]
1:  ldrh    r2, [r10, #0xC0]
    tst     r2, #0x80
    bne     1b
    ldrb    r0, [r10, #0xC2]
    bx      lr
.ltorg
.Lend:
