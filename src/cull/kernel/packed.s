@ The inner loops for packed boxes. portable.rs says what each one computes.
@
@ Throughout, r0-r2 hold a box: for each axis, the lowest coordinate in the bottom half and the
@ highest in the top. A 16-bit multiplication names the half that it takes, so there is one copy of
@ each test for each octant of the normal, as in arm.s. A plane is three words: the offset, the
@ normal's x and y, and its z and octant.

@ Adds one axis' product to \sum. \half is the half of \normal to take.
.macro nds_gx_packed_term negative, half, sum, box, normal, addend
    .if \negative
        smlab\half \sum, \box, \normal, \addend
    .else
        smlat\half \sum, \box, \normal, \addend
    .endif
.endm

@ Sets \sum to the distance of the corner that \octant puts farthest inside the plane.
.macro nds_gx_packed_corner octant, sum, offset, xy, z
    nds_gx_packed_term (\octant&1), b, \sum, r0, \xy, \offset
    nds_gx_packed_term (\octant&2), t, \sum, r1, \xy, \sum
    nds_gx_packed_term (\octant&4), b, \sum, r2, \z, \sum
.endm


@ (planes, &PackedJob) -> the end of the indices written, or null
@
@ The first plane stays in r3-r5, and r10 is its code, which also fetches each box. The frame is a
@ thread of the other five, each with its code, and a last step that records the box.
.set .Lpacked_frame, 6 * 16 + 4

nds_gx_function nds_gx_cull_packed
    push    {r4-r11, lr}
    sub     sp, sp, #.Lpacked_frame
    ldmia   r0!, {r3-r5}
    mov     r10, r5, lsr #16
    add     r10, r10, r10, lsl #2
    adr     r2, .Lpacked_first
    add     r10, r2, r10, lsl #3        @ Each octant's code has 40 bytes.
    mov     r2, sp
    adr     r12, .Lpacked_later
    .rept 5
        ldmia   r0!, {r6-r8}
        mov     r9, r8, lsr #16
        add     r9, r9, r9, lsl #1
        add     r9, r12, r9, lsl #3     @ Each octant's code has 24 bytes.
        stmia   r2!, {r6-r9}
    .endr
    ldm     r1, {r6, r7, r9, r12, lr}   @ found_end, last_index, minus_count, cubes, found
    adr     r11, .Lpacked_record
    stm     r2, {r6-r8, r11}
    bx      r10

.Lpacked_record:
    cmp     lr, r6
    addne   r7, r7, r9
    strhne  r7, [lr], #2
    bxne    r10
    mov     lr, #0
.Lpacked_done:
    mov     r0, lr
    add     sp, sp, #.Lpacked_frame
    pop     {r4-r11, pc}

.Lpacked_first:
    .irp octant, 0, 1, 2, 3, 4, 5, 6, 7
1:      adds    r9, r9, #1
        bgt     .Lpacked_done
        ldmia   r12!, {r0-r2}
        nds_gx_packed_corner \octant, r6, r3, r4, r5
        cmp     r6, #0
        blt     1b
        mov     r11, sp
        ldmia   r11!, {r6-r8, pc}
    .endr

.Lpacked_later:
    .irp octant, 0, 1, 2, 3, 4, 5, 6, 7
        nds_gx_packed_corner \octant, r6, r6, r7, r8
        cmp     r6, #0
        ldmiage r11!, {r6-r8, pc}
        bx      r10
    .endr
nds_gx_end nds_gx_cull_packed


@ Takes the highest plane out of the set in r7 and jumps to its octant's code, with the plane in
@ r3-r5 and its bit in lr. The code follows, 64 bytes an octant. r8 is 31 planes past the first.
.macro nds_gx_next_plane
    clz     r3, r7
    mov     lr, #0x80000000
    mov     lr, lr, lsr r3
    bic     r7, r7, lr
    add     r3, r3, r3, lsl #1
    sub     r3, r8, r3, lsl #2
    ldm     r3, {r3-r5}
    mov     r6, r5, lsr #16
    add     pc, pc, r6, lsl #6
    nop
.endm


@ (planes, undecided, group) -> a bit for each box that is outside none of the undecided planes
@
@ The boxes are taken last first. Their signs are shifted into r9, on top of a 1 that falls out of
@ it after the eighth. r10 gathers the boxes that are outside.
nds_gx_function nds_gx_test_leaves
    push    {r4-r10, lr}
    add     r8, r0, #31 * 12
    mov     r7, r1
    mov     r12, r2
    mov     r10, #0
.Lleaves_plane:
    add     r12, r12, #8 * 12
    mov     r9, #1 << 24
    nds_gx_next_plane
    .irp octant, 0, 1, 2, 3, 4, 5, 6, 7
1:
        .rept 2
            ldmdb   r12!, {r0-r2}
            nds_gx_packed_corner \octant, r6, r3, r4, r5
            cmn     r6, r6
            adcs    r9, r9, r9
        .endr
        bcc     1b
        b       .Lleaves_tested
        nop
        nop
    .endr
.Lleaves_tested:
    orr     r10, r10, r9
    cmp     r7, #0
    bne     .Lleaves_plane
    eor     r0, r10, #0xFF
    pop     {r4-r10, pc}
nds_gx_end nds_gx_test_leaves


@ (planes, undecided, group, crossed) -> as nds_gx_test_leaves
@
@ It also adds to each box's byte of `crossed` the planes that it is not wholly inside.
nds_gx_function nds_gx_test_branches
    push    {r4-r11, lr}
    add     r8, r0, #31 * 12
    mov     r7, r1
    mov     r12, r2
    mov     r11, r3
    mov     r10, #0
.Lbranches_plane:
    add     r12, r12, #8 * 12
    add     r11, r11, #8
    mov     r9, #1 << 24
    nds_gx_next_plane
    .irp octant, 0, 1, 2, 3, 4, 5, 6, 7
1:      ldmdb   r12!, {r0-r2}
        nds_gx_packed_corner (7-\octant), r6, r3, r4, r5
        cmp     r6, #0
        nds_gx_packed_corner \octant, r6, r3, r4, r5
        ldrb    r0, [r11, #-1]!
        orrlt   r0, r0, lr
        strb    r0, [r11]
        cmn     r6, r6
        adcs    r9, r9, r9
        bcc     1b
        b       .Lbranches_tested
        nop
    .endr
.Lbranches_tested:
    orr     r10, r10, r9
    cmp     r7, #0
    bne     .Lbranches_plane
    eor     r0, r10, #0xFF
    pop     {r4-r11, pc}
nds_gx_end nds_gx_test_branches


@ (&Origin, lists, visible, &Leaf): puts each visible object in the bucket for its distance
@
@ r4-r6 are the eye and r7 the origin's bias. r8 is the lists and r9 their length. r10 and r11 step
@ through the boxes and the indices, as their bits are shifted out of r12.
.set .Llast_bucket, 576
.set .Llists_len, 2 * (.Llast_bucket + 1)

@ Turns an axis of the box into its distance from the eye.
.macro nds_gx_gap box, eye
    subs    r3, \eye, \box, asr #16
    movle   \box, \box, lsl #16
    rsble   r3, \eye, \box, asr #16
    bic     \box, r3, r3, asr #31
.endm

nds_gx_function nds_gx_fill_buckets
    push    {r4-r11, lr}
    ldm     r0, {r4-r7}
    ldm     r3, {r10, r11}
    mov     r8, r1
    mov     r12, r2
    ldr     r9, [r8, #.Llists_len - 2]
    mov     r9, r9, lsr #16
    b       .Lbuckets_next
.Lbuckets_add:
    ldmia   r10!, {r0-r2}
    nds_gx_gap r0, r4
    nds_gx_gap r1, r5
    nds_gx_gap r2, r6
    umull   r3, lr, r0, r0
    umlal   r3, lr, r1, r1
    umlal   r3, lr, r2, r2
    cmp     lr, #0
    bne     .Lbuckets_long
    clz     r0, r3
    movs    r3, r3, lsl r0
    sub     r0, r7, r0, lsl #4
    moveq   r0, #0
.Lbuckets_normalised:
    adds    r0, r0, r3, lsr #27
    movmi   r0, #0
    cmp     r0, #.Llast_bucket
    movgt   r0, #.Llast_bucket
    add     r0, r8, r0, lsl #1
    ldrh    r1, [r0]
    ldrh    r2, [r11], #2
    add     r9, r9, #1
    strh    r9, [r0]
    add     r0, r8, r9, lsl #2
    orr     r2, r2, r1, lsl #16
    str     r2, [r0, #.Llists_len - 2]  @ Links count from 1, and the entries follow the length.
.Lbuckets_next:
    movs    r12, r12, lsr #1
    bcs     .Lbuckets_add
    addne   r10, r10, #12
    addne   r11, r11, #2
    bne     .Lbuckets_next
    add     r8, r8, #.Llists_len - 2
    strh    r9, [r8, #2]
    pop     {r4-r11, pc}
.Lbuckets_long:
    clz     r0, lr
    rsb     r1, r0, #32
    mov     r3, r3, lsr r1
    orr     r3, r3, lr, lsl r0
    add     r0, r7, r1, lsl #4
    b       .Lbuckets_normalised
nds_gx_end nds_gx_fill_buckets
