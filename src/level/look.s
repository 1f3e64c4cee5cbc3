@ The twin of `look::portable`: outlines a box that is small for its distance, and tests the
@ outline against the depth buffer. It keeps everything in registers, which the compiler does not.
@
@ r0 Constants, r1 GridBox, r2 DepthBuffer, r3 the Outline to fill, plus 1, or 2 to be tight.
@ Returns 0 if the box is not seen, 1 if it may be, and 2 if it is too large for this method.

.macro level_inverse value
    clz     r1, \value
    lsl     r2, \value, r1
    lsr     r2, r2, #22
    add     r2, r4, r2, lsl #1
    ldrh    r2, [r2]
    rsb     r1, r1, #20
    lsl     r2, r2, #15
    lsr     \value, r2, r1
.endm

.macro level_magnitude value
    asrs    \value, \value, #10
    rsbmi   \value, \value, #0
.endm

@ r5 and r6 hold the half-sizes, r7 and r8 w's part, and r12 the inverse of the least w.
.macro level_span centre, low, high
    ldmia   r0!, {r1, r3, r9}
    smlabb  r1, \centre, r7, r1
    smlabt  r3, \centre, r7, r3
    smlabb  r9, \centre, r8, r9
    level_magnitude r1
    level_magnitude r3
    level_magnitude r9
    smulbt  r1, r1, r5
    smlabb  r1, r3, r6, r1
    smlabt  r1, r9, r6, r1
    umull   r3, r9, r1, r12
    add     r9, r9, r9, lsr #9
    add     r9, r9, #4
    sub     \low, \centre, r9
    add     \high, \centre, r9
    cmp     \low, #1024
    bge     3f
    cmn     \high, #1024
    blt     3f
.endm

.macro level_cells low, high
    adds    \low, \low, #1024
    movmi   \low, #0
    lsr     \low, \low, #6
    add     \high, \high, #1024
    cmp     \high, #2048
    lsr     \high, \high, #6
    movge   \high, #31
.endm

    .pushsection .itcm.nds_gx_level_look, "ax", %progbits
    .arm
    .balign 4
    .global nds_gx_level_look
    .type   nds_gx_level_look, %function
nds_gx_level_look:
    push    {r3-r11, lr}
    ldmia   r1, {r4-r6}             @ centre x and y; centre z and half x; half y and z
    ldmia   r0!, {r7-r11}
    smlabb  r9, r7, r4, r9
    smlatt  r9, r7, r4, r9
    smlabb  r9, r8, r5, r9          @ w
    smulbt  r12, r10, r5
    smlatb  r12, r10, r6, r12
    smlabt  r12, r11, r6, r12       @ how far w strays
    and     r3, r3, #3
    cmp     r12, r9, asr r3
    bge     5f
    sub     r12, r9, r12            @ the least w
    cmp     r12, #4096
    blt     5f
    push    {r2}

    ldmia   r0!, {r1-r3, r10, r11, lr}
    smlabb  r3, r1, r4, r3
    smlatt  r3, r1, r4, r3
    smlabb  r3, r2, r5, r3          @ x
    smlabb  lr, r10, r4, lr
    smlatt  lr, r10, r4, lr
    smlabb  lr, r11, r5, lr         @ y
    movs    r1, r3
    rsbmi   r1, r1, #0
    movs    r2, lr
    rsbmi   r2, r2, #0
    cmp     r9, r1, lsr #1
    cmphi   r9, r2, lsr #1
    bls     4f
    ldmia   r0!, {r1, r4}           @ the far w; the reciprocals, less 512 entries
    cmp     r12, r1
    bgt     3f

    level_inverse r9
    level_inverse r12
    smull   r1, r2, r9, r3
    smull   r1, r4, r9, lr
    level_span r2, r10, r11
    level_span r4, r5, r7
    mov     r4, r10
    mov     r6, r11
    lsr     r8, r12, #9
    add     r8, r8, r12, lsr #17
    add     r8, r8, #1              @ nearness
    ldmia   sp, {r2, r3}
    bic     r3, r3, #3
    stmia   r3, {r4-r8}
    ldr     r0, [r2, #2048]
    cmp     r8, r0
    bge     6f

    level_cells r4, r6
    level_cells r5, r7
    rsb     r8, r8, #0x8000
    sub     r8, r8, #1
    orr     r8, r8, r8, lsl #16     @ what carries into the top bit of a nearer cell
    sub     r7, r7, r5              @ rows, less one
    add     r2, r2, r5, lsl #6
    mov     r9, #0x8000
    orr     r9, r9, #0x80000000
    lsrs    r4, r4, #1
    movcc   r10, r9
    movcs   r10, #0x80000000        @ the cells that count in the first pair
    lsrs    r6, r6, #1
    movcs   r11, r9
    movcc   r11, #0x8000            @ and in the last
    add     r2, r2, r4, lsl #2
    subs    r6, r6, r4              @ pairs, less one
1:  andeq   r10, r10, r11
    mov     r0, r2
    mov     r1, r7
2:  ldr     r3, [r0], #64
    add     r3, r3, r8
    bics    r3, r10, r3
    bne     6f
    subs    r1, r1, #1
    bpl     2b
    add     r2, r2, #4
    mov     r10, r9
    subs    r6, r6, #1
    bpl     1b
3:  mov     r0, #0
    pop     {r2-r11, pc}
4:  add     sp, sp, #4
5:  mov     r0, #2
    pop     {r3-r11, pc}
6:  mov     r0, #1
    pop     {r2-r11, pc}
    .size   nds_gx_level_look, . - nds_gx_level_look
    .popsection
