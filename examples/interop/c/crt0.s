@ The least start-up that an ARM9 program needs. devkitARM and BlocksDS bring their own.

    .arm
    .section .crt0, "ax"
    .global _start
_start:
    mov     r0, #0x04000000
    str     r0, [r0, #0x208]            @ IME = 0
    msr     cpsr_c, #0xDF               @ system mode

    ldr     r0, =0x00002078             @ protection unit, caches and TCM off
    mcr     p15, 0, r0, c1, c0, 0
    ldr     r0, =__dtcm + 0x0A          @ 16 KiB of DTCM, where link.ld puts it
    mcr     p15, 0, r0, c9, c1, 0
    mov     r0, #0x20                   @ ITCM, mirrored up to main RAM
    mcr     p15, 0, r0, c9, c1, 1

    mov     r0, #0x3F                   @ region 0: everything, uncached
    mcr     p15, 0, r0, c6, c0, 0
    ldr     r0, =0x0200002B             @ region 1: main RAM
    mcr     p15, 0, r0, c6, c1, 0
    mov     r0, #0
    .irp    region, c2, c3, c4, c5, c6, c7
    mcr     p15, 0, r0, c6, \region, 0
    .endr
    mcr     p15, 0, r0, c7, c5, 0       @ empty both caches
    mcr     p15, 0, r0, c7, c6, 0
    mov     r0, #1 << 1                 @ region 1 is cached and buffered
    mcr     p15, 0, r0, c2, c0, 0
    mcr     p15, 0, r0, c2, c0, 1
    mcr     p15, 0, r0, c3, c0, 0
    mov     r0, #0x33                   @ both can be read, written and run
    mcr     p15, 0, r0, c5, c0, 2
    mcr     p15, 0, r0, c5, c0, 3
    ldr     r0, =0x0005307D             @ all of it on
    mcr     p15, 0, r0, c1, c0, 0

    ldr     sp, =__dtcm + 0x4000

    ldr     r0, =__itcm_load            @ nds-gx's inner loops run in ITCM
    ldr     r1, =__itcm_start
    ldr     r2, =__itcm_end
1:  cmp     r1, r2
    ldrlo   r3, [r0], #4
    strlo   r3, [r1], #4
    blo     1b

    mov     r0, #0
    ldr     r1, =__bss_start
    ldr     r2, =__bss_end
2:  cmp     r1, r2
    strlo   r0, [r1], #4
    blo     2b

    bl      main
3:  b       3b
