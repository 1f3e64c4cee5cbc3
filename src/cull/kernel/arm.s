@ The culler's inner loops for the ARM946E-S. portable.rs says what each one computes.
@
@ Throughout, r0-r2 hold a cube's lowest corner and r3-r5 its highest. The corner that lies
@ farthest along a normal depends only on the normal's signs, its "octant", so the loops have one
@ copy of the test for each octant and choose the corner by jumping: a plane is loaded together
@ with the address of its copy, in one LDM.

.syntax unified
.arm

.macro nds_gx_function name
    .pushsection .itcm.\name, "ax", %progbits
    .balign 4
    .global \name
    .type \name, %function
\name:
.endm

.macro nds_gx_end name
    .ltorg
    .size \name, . - \name
    .popsection
.endm

.macro nds_gx_term negative, normal, lowest, highest
    .if \negative
        smlal r6, r7, \lowest, \normal
    .else
        smlal r6, r7, \highest, \normal
    .endif
.endm

@ Adds to r7:r6 the product of the normal r8-r10 and the corner that \octant puts farthest along it.
.macro nds_gx_corner octant
    nds_gx_term (\octant&1), r8, r0, r3
    nds_gx_term (\octant&2), r9, r1, r4
    nds_gx_term (\octant&4), r10, r2, r5
.endm

@ The same sum without a jump, by the octant in r11. The arguments are the registers to take on each
@ axis where the normal is positive, then where it is negative.
.macro nds_gx_any_corner xge, yge, zge, xlt, ylt, zlt
    movs    r11, r11, lsl #31           @ N: x is negative. C: y is negative.
    smlalpl r6, r7, \xge, r8
    smlalmi r6, r7, \xlt, r8
    smlalcc r6, r7, \yge, r9
    smlalcs r6, r7, \ylt, r9
    cmp     r10, #0
    smlalge r6, r7, \zge, r10
    smlallt r6, r7, \zlt, r10
    cmp     r7, #0
.endm


@ (planes, cube) -> Containment
nds_gx_function nds_gx_classify
    push    {r4-r11}
    mov     r12, r0
    ldm     r1, {r0-r5}
    .rept 6
        ldmia   r12!, {r6-r11}
        nds_gx_any_corner r3, r4, r5, r0, r1, r2
        blt     .Lclassify_outside
    .endr
    .rept 6
        ldmdb   r12!, {r6-r11}
        nds_gx_any_corner r0, r1, r2, r3, r4, r5
        blt     .Lclassify_crossing
    .endr
    mov     r0, #2
    pop     {r4-r11}
    bx      lr
.Lclassify_crossing:
    mov     r0, #1
    pop     {r4-r11}
    bx      lr
.Lclassify_outside:
    mov     r0, #0
    pop     {r4-r11}
    bx      lr
nds_gx_end nds_gx_classify


@ (scaled planes, position in r1-r3, &Reach in r12) -> Containment
@
@ lr is the clearance until the origin is found to be nearer a plane than that, and then -1.
nds_gx_function nds_gx_classify_origin
    push    {r4-r9, lr}
    ldm     r12, {r12, lr}              @ radius, clearance
    .irp plane, 0, 1, 2, 3, 4, 5
        ldmia   r0!, {r4-r9}            @ offset, normal, length
        smlal   r4, r5, r1, r6
        smlal   r4, r5, r2, r7
        smlal   r4, r5, r3, r8
        cmp     r5, lr
        blt     .Lorigin_near\plane
.Lorigin_next\plane:
    .endr
    mov     r0, #2
    sub     r0, r0, lr, lsr #31
    pop     {r4-r9, pc}
    .irp plane, 0, 1, 2, 3, 4, 5
.Lorigin_near\plane:
        umull   r4, r6, r9, r12
        add     r6, r6, r5, asr #2
        cmn     r6, #3
        movlt   r0, #0
        poplt   {r4-r9, pc}
        mvn     lr, #0
        b       .Lorigin_next\plane
    .endr
nds_gx_end nds_gx_classify_origin


@ (scaled planes, bounds, transform) -> whether the model reaches inside every plane
@
@ r3 is the bounds' clearance, r9-r11 the position, r5:r4 its distance and r6-r8 the normal.
.macro nds_gx_add_axis row
    add     r9, r2, #12 + 12 * \row
    ldm     r9, {r9-r11}
    smull   r3, r12, r9, r6
    smlal   r3, r12, r10, r7
    smlal   r3, r12, r11, r8            @ r12: how far along the normal this axis of the model goes.
    cmp     r12, #0
    ldrlt   r9, [r1, #4 * \row]
    ldrge   r9, [r1, #12 + 4 * \row]
    smlal   r4, r5, r9, r12
.endm

nds_gx_function nds_gx_reaches_view
    push    {r4-r11, lr}
    ldr     r3, [r1, #32]
    ldm     r2, {r9-r11}
    .rept 6
        ldm     r0, {r4-r8}
        add     r0, r0, #24
        smlal   r4, r5, r9, r6
        smlal   r4, r5, r10, r7
        smlal   r4, r5, r11, r8
        cmp     r5, r3
        bllt    .Lobject_box
    .endr
    mov     r0, #1
    pop     {r4-r11, pc}
.Lobject_box:
    ldr     r3, [r1, #24]               @ slack
    qadd    r5, r5, r3
    mov     r4, r5, lsl #12
    mov     r5, r5, asr #20
    .irp row, 0, 1, 2
        nds_gx_add_axis \row
    .endr
    cmp     r5, #0
    movlt   r0, #0
    poplt   {r4-r11, pc}
    ldr     r3, [r1, #32]
    ldm     r2, {r9-r11}
    bx      lr
nds_gx_end nds_gx_reaches_view


@ (planes, &CubesJob) -> the end of the indices written, or null
@
@ The frame is a thread of seven steps, each a plane and the code for it. The last step's "plane"
@ is the output's state, and its code records the cube.
.set .Lstep, 24
.set .Lcubes_output, 6 * .Lstep
.set .Lcubes_frame, 7 * .Lstep + 4

@ Starts on the cube at r12, unless that is the end, which is in lr.
.macro nds_gx_next_cube
    cmp     r12, lr
    ldmiane r12!, {r0-r5}
    addne   r11, sp, #.Lstep
    ldmne   sp, {r6-r10, pc}
    b       .Lcubes_done
.endm

nds_gx_function nds_gx_cull_cubes
    push    {r4-r11, lr}
    sub     sp, sp, #.Lcubes_frame
    mov     r2, sp
    add     r3, sp, #.Lcubes_output
    adr     r4, .Lcubes_octants
.Lcubes_thread:
    ldmia   r0!, {r6-r11}               @ offset, normal, octant
    add     r11, r11, r11, lsl #2
    add     r11, r4, r11, lsl #3        @ Each octant's code has 40 bytes.
    stmia   r2!, {r6-r11}
    cmp     r2, r3
    bne     .Lcubes_thread
    ldm     r1, {r6-r8, r12, lr}        @ found, found_end, origin, cubes, cubes_end
    ldr     r9, =0xAAAAAAAB             @ The inverse of 3, modulo 2^32.
    adr     r11, .Lcubes_record
    stm     r2, {r6-r11}
    nds_gx_next_cube

.Lcubes_octants:
    .irp octant, 0, 1, 2, 3, 4, 5, 6, 7
        nds_gx_corner \octant
        cmp     r7, #0
        ldmiage r11!, {r6-r10, pc}
        nds_gx_next_cube
    .endr

.Lcubes_record:
    cmp     r6, r7
    beq     .Lcubes_full
    sub     r8, r12, r8
    mov     r8, r8, lsr #3
    mul     r10, r8, r9                 @ A cube has 24 bytes.
    strh    r10, [r6], #2
    str     r6, [sp, #.Lcubes_output]
    nds_gx_next_cube

.Lcubes_full:
    mov     r0, #0
    b       .Lcubes_return
.Lcubes_done:
    ldr     r0, [sp, #.Lcubes_output]
.Lcubes_return:
    add     sp, sp, #.Lcubes_frame
    pop     {r4-r11, pc}
nds_gx_end nds_gx_cull_cubes


@ (planes, &TreeJob) -> the end of the indices written, or null
@
@ lr holds two sets of planes. Bit 31 - n: plane n is still to be tested. Bit 5 - n: the node
@ crosses plane n. So CLZ finds the next plane, and a shift gives the children their set.
@
@ The frame starts with two tables of 32 bytes a plane. For nodes: offset, normal, the plane's two
@ bits in lr, and its octant's code. For objects: offset, normal, and the addresses of cube 0's
@ three coordinates that lie farthest along it.
.set .Lto_test, 0xFC000000
.set .Lobject_planes, 192
.set .Lfound, 384                       @ These four are a TreeJob's first fields.
.set .Lfound_end, 388
.set .Lnodes, 392
.set .Lfirst_branch, 396
.set .Lpending_top, 400
.set .Lnode, 404
.set .Lpending, 408                     @ A zero, then each postponed node: planes | index.
.set .Ltree_frame, .Lpending + 17 * 4   @ 65,536 objects make a tree 14 branches deep.

.macro nds_gx_test_node condition
    clz\condition r12, lr
    add\condition r12, sp, r12, lsl #5
    ldm\condition r12, {r6-r11, pc}
.endm

nds_gx_function nds_gx_cull_tree
    push    {r4-r11, lr}
    sub     sp, sp, #.Ltree_frame
    mov     r2, sp
    ldr     r3, =0x80000020
    ldr     r4, [r1, #20]               @ cubes
.Ltree_tables:
    ldmia   r0!, {r6-r11}               @ offset, normal, octant
    add     r12, r11, r11, lsl #4
    adr     lr, .Ltree_node_octants
    add     r12, lr, r12, lsl #2        @ Each octant's code has 68 bytes.
    mov     r11, r3
    stm     r2, {r6-r12}
    mov     r5, #12                     @ From a cube's lowest corner to its highest.
    bic     r11, r5, r8, asr #31
    bic     r12, r5, r9, asr #31
    bic     lr, r5, r10, asr #31
    add     r11, r4, r11
    add     r12, r4, r12
    add     lr, r4, lr
    add     r12, r12, #4
    add     lr, lr, #8
    add     r5, r2, #.Lobject_planes
    stm     r5, {r6-r12, lr}
    add     r2, r2, #32
    movs    r3, r3, lsr #1
    bcc     .Ltree_tables
    ldm     r1, {r4-r7, r10}            @ found, found_end, nodes, first_branch, root
    add     r2, sp, #.Lfound
    add     r8, sp, #.Lpending
    stm     r2, {r4-r8}
    mov     r0, #0
    str     r0, [r8]
    mov     lr, #.Lto_test
    add     r12, r6, r10, lsl #5
    b       .Ltree_visit

.Ltree_node_octants:
    .irp octant, 0, 1, 2, 3, 4, 5, 6, 7
        nds_gx_corner \octant
        cmp     r7, #0
        blt     .Ltree_resume
        ldm     r12, {r6, r7}
        nds_gx_corner (7-\octant)
        eor     lr, lr, r11
        cmp     r7, #0
        bicge   lr, lr, r11
        tst     lr, #.Lto_test
        nds_gx_test_node ne
        b       .Ltree_decided
    .endr

.Ltree_decided:
    ldr     r12, [sp, #.Lnode]
    ldr     r0, [sp, #.Lfirst_branch]
    movs    lr, lr, lsl #26
    beq     .Ltree_inside
    cmp     r12, r0
    blo     .Ltree_leaf
    ldr     r0, [r12, #24]              @ Both children.
    ldr     r1, [sp, #.Lpending_top]
    ldr     r12, [sp, #.Lnodes]
    orr     r2, lr, r0, lsr #16
    str     r2, [r1, #4]!
    str     r1, [sp, #.Lpending_top]
    mov     r0, r0, lsl #16
    add     r12, r12, r0, lsr #11
.Ltree_visit:
    str     r12, [sp, #.Lnode]
    ldm     r12, {r0-r5}
    nds_gx_test_node al

.Ltree_inside:
    cmp     r12, r0
    add     r0, sp, #.Lfound
    ldm     r0, {r0-r2}                 @ found, found_end, nodes
    movlo   r3, #1
    ldrhs   r3, [r12, #28]              @ The first leaf, and the number of leaves.
    movhs   r4, r3, lsl #16
    addhs   r12, r2, r4, lsr #11
    movhs   r3, r3, lsr #16
    sub     r1, r1, r0
    cmp     r1, r3, lsl #3
    blo     .Ltree_full
.Ltree_copy_leaf:
    ldrd    r4, r5, [r12, #24]
    add     r12, r12, #32
    strh    r4, [r0], #2
    mov     r4, r4, lsr #16
    strh    r4, [r0], #2
    strh    r5, [r0], #2
    mov     r5, r5, lsr #16
    strh    r5, [r0], #2
    subs    r3, r3, #1
    bne     .Ltree_copy_leaf
    str     r0, [sp, #.Lfound]

.Ltree_resume:
    ldr     r1, [sp, #.Lpending_top]
    ldr     r12, [sp, #.Lnodes]
    ldr     r0, [r1], #-4
    str     r1, [sp, #.Lpending_top]
    ands    lr, r0, #.Lto_test
    beq     .Ltree_done
    mov     r0, r0, lsl #16
    add     r12, r12, r0, lsr #11
    str     r12, [sp, #.Lnode]
    ldm     r12, {r0-r5}
    nds_gx_test_node al

@ Each plane is tested on all four objects. Bit n of lr says that object n is still visible.
.Ltree_leaf:
    mov     r11, r12
    orr     lr, lr, #15
.Ltree_leaf_plane:
    clz     r12, lr
    mov     r0, #0x80000000
    bic     lr, lr, r0, lsr r12
    add     r0, sp, #.Lobject_planes
    add     r12, r0, r12, lsl #5
    ldm     r12, {r0-r7}
    .irp object, 0, 1, 2, 3
        ldrh    r10, [r11, #24 + 2 * \object]
        .if \object
            ldm     r12, {r0, r1}
        .endif
        add     r10, r10, r10, lsl #1
        ldr     r8, [r5, r10, lsl #3]
        ldr     r9, [r6, r10, lsl #3]
        ldr     r10, [r7, r10, lsl #3]
        smlal   r0, r1, r8, r2
        smlal   r0, r1, r9, r3
        smlal   r0, r1, r10, r4
        cmp     r1, #0
        biclt   lr, lr, #1 << \object
    .endr
    cmp     lr, #16
    bhs     .Ltree_leaf_plane

    add     r0, sp, #.Lfound
    ldm     r0, {r0, r1}
    sub     r2, lr, lr, lsr #1          @ Counts the four bits.
    sub     r2, r2, lr, lsr #2
    sub     r2, r2, lr, lsr #3
    sub     r1, r1, r0
    cmp     r1, r2, lsl #1
    blo     .Ltree_full
    ldrd    r4, r5, [r11, #24]
    movs    r2, lr, lsl #31             @ N: object 0. C: object 1.
    strhmi  r4, [r0], #2
    mov     r4, r4, lsr #16
    strhcs  r4, [r0], #2
    movs    r2, lr, lsl #29
    strhmi  r5, [r0], #2
    mov     r5, r5, lsr #16
    strhcs  r5, [r0], #2
    str     r0, [sp, #.Lfound]
    b       .Ltree_resume

.Ltree_full:
    mov     r0, #0
    b       .Ltree_return
.Ltree_done:
    ldr     r0, [sp, #.Lfound]
.Ltree_return:
    add     sp, sp, #.Ltree_frame
    pop     {r4-r11, pc}
nds_gx_end nds_gx_cull_tree
