@ Reading the touch screen, for the ARM7: from a DS's controller, or from a DSi's codec that a
@ loader has left in DSi mode. That codec answers the DS's protocol with the pen down at (0, 0).
@
@ arm7.s supplies two routines, which may change r0 and r2. A test puts models in their place.
@   arm7_pen       sets the Z flag if EXTKEYIN says that the pen is down
@   arm7_exchange  sends the byte in r0 with r1 as SPICNT, and returns the reply in r0
@ Between calls r8 holds the touch, as arm7.rs describes it, and r9 whether the codec is in use.

.equ SPI_TOUCH, 0x8201                  @ on, the touch screen controller, 2 MHz
.equ SPI_CODEC, 0x8200                  @ the same device at 4 MHz
.equ SPI_HOLD, 0x0800
.equ MEASURE_X, 0xD0                    @ 12 bits, differential, pen detection left on
.equ MEASURE_Y, 0x90
.equ STEADY, 64                         @ how far two readings may differ: about four pixels
.equ TOUCHED, 1 << 24

.equ PAGE_CONTROL, 3
.equ PAGE_BUFFER, 0xFC
.equ ADC_CONTROL, 0x02
.equ ADC_DIVIDER, 0x18
.equ ADC_STATUS, 0x09
.equ BUFFER_STATUS, 0x0E
.equ SCAN_TIMER, 0x0F
.equ SCAN_INTERVAL, 0xA0

@ `bl` leaves a relocation, which a section that is not loaded cannot have.
.macro call target
    mov     lr, pc
    b       \target
.endm

arm7_start_touch:
    mov     r8, #0
    mov     r9, #0
    mov     r0, #MEASURE_X              @ one measurement turns pen detection on
    b       .Lmeasure

arm7_sample_touch:
    push    {{lr}}
    cmp     r9, #0
    bne     .Lsample_codec
    call    arm7_pen
    bne     .Lreleased

    @ As the pen lands or lifts, readings are wild. Keep the last touch unless these agree.
    mov     r0, #MEASURE_X
    call    .Lmeasure_twice
    bhi     .Lsampled
    mov     r7, r0
    mov     r0, #MEASURE_Y
    call    .Lmeasure_twice
    bhi     .Lsampled
    orrs    r7, r7, r0, lsl #12
    beq     .Lstart_codec
    call    arm7_pen
    orreq   r8, r7, #TOUCHED
    b       .Lsampled

@ No panel gives two zeros. Set the codec up, and use it from now on if it is there.
.Lstart_codec:
    mov     r4, #PAGE_CONTROL
    call    .Lselect_page
    adr     r6, .Lcodec_settings
1:  ldrb    r5, [r6], #1
    mov     r0, r5
    call    .Lread_register
    ldrb    r4, [r6], #1
    and     r0, r0, r4
    ldrb    r4, [r6], #1
    orr     r4, r4, r0
    mov     r0, r5
    call    .Lwrite_register
    ldrb    r0, [r6]
    cmp     r0, #0
    bne     1b
    mov     r0, #SCAN_TIMER             @ a whole byte, since a DS's controller may answer all ones
    call    .Lread_register
    cmp     r0, #SCAN_INTERVAL
    moveq   r9, #1
    beq     .Lreleased
    mov     r0, #MEASURE_X              @ a DS's controller took some of that for commands
    call    .Lmeasure
.Lreleased:
    mov     r8, #0
.Lsampled:
    pop     {{lr}}
    bx      lr

.Lsample_codec:
    mov     r4, #PAGE_CONTROL
    call    .Lselect_page
    mov     r0, #ADC_STATUS
    call    .Lread_register
    and     r0, r0, #0xC0
    cmp     r0, #0x40                   @ no pen, and nothing being converted
    beq     .Lreleased
    mov     r0, #BUFFER_STATUS
    call    .Lread_register
    tst     r0, #2                      @ no readings
    bne     .Lreleased

    @ The buffer has five readings of X, then five of Y.
    mov     r4, #PAGE_BUFFER
    call    .Lselect_page
    ldr     r1, =SPI_CODEC | SPI_HOLD
    mov     r0, #1 << 1 | 1
    call    arm7_exchange
    mov     r6, #0
    mov     r4, #0
    call    .Lmean_of_five
    mov     r7, r0
    mov     r4, #SPI_HOLD
    call    .Lmean_of_five
    tst     r6, #0x7000                 @ the pen lifted during a reading
    bne     .Lreleased
    tst     r6, #0x8000                 @ it has only just landed
    bne     .Lsampled
    orrs    r8, r7, r0, lsl #12
    orrne   r8, r8, #TOUCHED
    b       .Lsampled

@ r0: the mean of the next five readings. Their bits are added to r6, and those of r4 leave
@ SPICNT before the last byte.
.Lmean_of_five:
    push    {{r7, lr}}
    mov     r7, #0
    mov     r5, #5
1:  mov     r0, #0
    call    arm7_exchange
    mov     r3, r0, lsl #8
    subs    r5, r5, #1
    biceq   r1, r1, r4
    mov     r0, #0
    call    arm7_exchange
    orr     r0, r0, r3
    orr     r6, r6, r0
    add     r7, r7, r0
    cmp     r5, #0
    bne     1b
    ldr     r3, =0x10000 / 5 + 1
    mul     r0, r3, r7
    mov     r0, r0, lsr #16
    pop     {{r7, lr}}
    bx      lr

@ r0: a register of the codec's current page, and its value out. r4: the page, or the value in.
.Lselect_page:
    mov     r0, #0
.Lwrite_register:
    mov     r0, r0, lsl #1
    mov     r3, r4
    b       1f
.Lread_register:
    mov     r0, r0, lsl #1
    orr     r0, r0, #1
    mov     r3, #0
1:  mov     r12, lr
    ldr     r1, =SPI_CODEC | SPI_HOLD
    call    arm7_exchange
    bic     r1, r1, #SPI_HOLD
    mov     r0, r3
    call    arm7_exchange
    bx      r12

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
    call    arm7_exchange
    mov     r0, #0
    call    arm7_exchange
    and     r3, r0, #0x7F
    bic     r1, r1, #SPI_HOLD
    mov     r0, #0
    call    arm7_exchange
    mov     r0, r0, lsr #3
    orr     r0, r0, r3, lsl #5
    bx      r12
.ltorg

@ GBATEK's settings for touch, on the control page: a register, the bits to keep, the bits to set.
.Lcodec_settings:
    .byte   BUFFER_STATUS, 0x7F, 0x00   @ buffer off
    .byte   ADC_CONTROL, 0x67, ADC_DIVIDER @ running, with the clock for 12 bits
    .byte   SCAN_TIMER, 0x00, SCAN_INTERVAL
    .byte   BUFFER_STATUS, 0x87, 0x28   @ five readings of each
    .byte   0x03, 0x00, 0x87            @ scan X and Y while the pen is down
    .byte   0x05, 0xF8, 0x04            @ time for the panel to settle
    .byte   0x04, 0x88, 0x22            @ times to precharge and to sense
    .byte   0x12, 0xF8, 0x00            @ no debouncing
    .byte   BUFFER_STATUS, 0xFF, 0x80   @ buffer on
    .byte   0
.balign 4
