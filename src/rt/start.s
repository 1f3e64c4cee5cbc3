@ The ARM9's entry point, exception vectors and interrupt entry.

.syntax unified
.arm

.equ MODE_IRQ, 0xD2                     @ all three with interrupts masked
.equ MODE_SUPERVISOR, 0xD3
.equ MODE_SYSTEM, 0xDF
.equ MODE_SYSTEM_UNMASKED, 0x5F

.equ IO, 0x04000000
.equ IME, 0x208
.equ IE, 0x210
.equ IF, 0x214

@ The binary starts with the mailbox; mailbox.rs describes its fields.
.section .nds_gx.header, "ax", %progbits
.balign 4
.global __nds_gx_start
.type __nds_gx_start, %function
__nds_gx_start:
    b       .Lreset
    .ascii  "NGXM"
    .word   1, __payload_start, 0, 0, 0, 0, 0, {ring}, 0, 0

.Lreset:
    msr     cpsr_c, #MODE_SYSTEM
    mov     r12, #IO
    str     r12, [r12, #IME]            @ bit 0 is clear

    adr     r11, .Lsettings
    ldmia   r11!, {{r1-r7}}
    mov     r0, #0
    mcr     p15, 0, r1, c1, c0, 0       @ everything off
    mcr     p15, 0, r0, c7, c5, 0       @ forget both caches
    mcr     p15, 0, r0, c7, c6, 0
    mcr     p15, 0, r0, c7, c10, 4      @ drain the write buffer
    mcr     p15, 0, r2, c9, c1, 0       @ DTCM
    mcr     p15, 0, r3, c9, c1, 1       @ ITCM
    mcr     p15, 0, r4, c2, c0, 0       @ data cache
    mcr     p15, 0, r4, c3, c0, 0       @ write buffer
    mcr     p15, 0, r5, c2, c0, 1       @ instruction cache
    mcr     p15, 0, r6, c5, c0, 2       @ data access
    mcr     p15, 0, r7, c5, c0, 3       @ instruction access
    ldmia   r11!, {{r1-r9}}
    mcr     p15, 0, r1, c6, c0, 0
    mcr     p15, 0, r2, c6, c1, 0
    mcr     p15, 0, r3, c6, c2, 0
    mcr     p15, 0, r4, c6, c3, 0
    mcr     p15, 0, r5, c6, c4, 0
    mcr     p15, 0, r6, c6, c5, 0
    mcr     p15, 0, r7, c6, c6, 0
    mcr     p15, 0, r8, c6, c7, 0
    mcr     p15, 0, r9, c1, c0, 0       @ everything on

    @ Each row of the table is a start, an end, and a source or 0 for zeros.
    ldmia   r11!, {{r1-r3}}
1:  cmp     r1, r2
    bhs     2f
    movs    r4, r3
    ldrne   r4, [r3], #4
    str     r4, [r1], #4
    b       1b
2:  ldmia   r11!, {{r1-r3}}
    cmp     r1, #0
    bne     1b

    @ The table's last row held the stacks. Interrupts and BIOS calls need 16 bytes each.
    msr     cpsr_c, #MODE_IRQ
    sub     sp, r2, #16
    msr     cpsr_c, #MODE_SUPERVISOR
    mov     sp, r2
    msr     cpsr_c, #MODE_SYSTEM
    mov     sp, r3

    mov     r1, #8
    strh    r1, [r12, #4]               @ DISPSTAT: request V-blank interrupts
    mov     r1, #1
    mvn     r2, #0
    str     r1, [r12, #IE]
    str     r2, [r12, #IF]
    str     r1, [r12, #IME]
    msr     cpsr_c, #MODE_SYSTEM_UNMASKED
    ldr     pc, =__nds_gx_main

.macro region base, size_log2
    .word   \base | (\size_log2 - 1) << 1 | 1
.endm

.Lsettings:
    .word   0x00002078
    .word   0x02FF8000 | 5 << 1         @ 16 KiB
    .word   16 << 1                     @ mirrored through the first 32 MiB
    .word   0b00000110                  @ regions by bit
    .word   0b01000010
    .word   0x36033333                  @ regions by digit: 3 read and write, 6 read
    .word   0x06603030
    region  0x04000000, 26              @ 0: registers and video memory, never cached
    region  0x02000000, 22              @ 1: main RAM
    region  0x02F80000, 19              @ 2: the stack's overflow; running past it faults
    region  0x01FF8000, 15              @ 3: ITCM
    region  0x02FF8000, 15              @ 4: DTCM, then what is shared with the ARM7
    region  0x00000000, 12              @ 5: the vectors; a null pointer faults
    region  0xFFFF0000, 15              @ 6: BIOS
    region  0x08000000, 27              @ 7: slot 2
    .word   0x0005107D                  @ TCMs, caches, protection unit; vectors at 0

    .word   0x040000B0, 0x04000110, 0   @ DMA channels and timers that a loader left running
    .word   __itcm_start, __itcm_end, __itcm_load
    .word   __dtcm_start, __dtcm_end, __dtcm_load
    .word   __dtcm_end, __sbss_end, 0
    .word   __bss_start, __bss_end, 0
    .word   {arm7_report}, {arm7_report} + 4, 0
    .word   0, __exception_stack_top, __stack_top
.ltorg

@ The processor runs these at address 0, another mirror of the same memory. Each branch adds
@ the distance to the mirror that the code was linked for.
.section .nds_gx.vectors, "ax", %progbits
.balign 4
.equ MIRROR, 0x01FF8000
    b       .Lprefetch_abort + MIRROR   @ a call through a null pointer
    b       .Lundefined + MIRROR
    b       .Lbios_call + MIRROR
    b       .Lprefetch_abort + MIRROR
    b       .Ldata_abort + MIRROR
    b       .Lprefetch_abort + MIRROR
    b       .Linterrupt + MIRROR

.Lbios_call:
    ldr     pc, =0xFFFF0008

.Lundefined:
    mov     r0, #0
    b       1f
.Lprefetch_abort:
    mov     r0, #1
    b       1f
.Ldata_abort:
    mov     r0, #2
    sub     lr, lr, #4
1:  sub     r1, lr, #4
    msr     cpsr_c, #MODE_SYSTEM
    ldr     sp, =__stack_top            @ the old stack may be the cause
    ldr     pc, ={exception}

.Linterrupt:
    push    {{r0, r1, r2, lr}}
    mov     r1, #IO
    ldr     r0, [r1, #IE]
    ldr     r2, [r1, #IF]
    and     r0, r0, r2
    str     r0, [r1, #IF]
    ldr     lr, ={interrupts}
    ldmia   lr, {{r1, r2}}              @ the V-blank count and the dispatcher
    tst     r0, #1
    addne   r1, r1, #1
    str     r1, [lr]
    cmp     r2, #0
    beq     1f
    msr     cpsr_c, #MODE_SYSTEM        @ handlers run on the program's stack
    mov     r1, sp
    bic     sp, sp, #7
    push    {{r1, r3, r12, lr}}
    blx     r2
    pop     {{r1, r3, r12, lr}}
    mov     sp, r1
    msr     cpsr_c, #MODE_IRQ
1:  pop     {{r0, r1, r2, lr}}
    subs    pc, lr, #4
.ltorg

@ What the compiler calls for a fence. With one core there is nothing to wait for.
.section .text.__sync_synchronize, "ax", %progbits
.balign 4
.weak __sync_synchronize
.type __sync_synchronize, %function
__sync_synchronize:
    bx      lr
