/* Memory layout of a Nintendo DS program that uses nds-gx's start-up code.
   Link with -Tlink.x. docs/console.md has the map. */

OUTPUT_ARCH(arm)
ENTRY(__nds_gx_start)

MEMORY {
  /* The last mirror of ITCM, so that a plain branch reaches main RAM. */
  itcm (rwx) : ORIGIN = 0x01FF8000, LENGTH = 32K
  /* Up to where the ARM7 program is loaded. The stack may grow into the rest. */
  main (rwx) : ORIGIN = 0x02000000, LENGTH = 3584K
  dtcm (rw)  : ORIGIN = 0x02FF8000, LENGTH = 16K
}

/* Listed, or lld would add a segment that loads the ELF header. */
PHDRS {
  main PT_LOAD;
  itcm PT_LOAD;
  dtcm PT_LOAD;
}

SECTIONS {
  .text : {
    KEEP(*(.nds_gx.header))
    *(.text .text.*)
    . = ALIGN(4);
  } > main :main

  .rodata : {
    *(.rodata .rodata.*)
    . = ALIGN(4);
  } > main :main

  .data : {
    *(.data .data.*)
    . = ALIGN(4);
  } > main :main

  .itcm : {
    __itcm_start = .;
    KEEP(*(.nds_gx.vectors))
    *(.itcm .itcm.*)
    . = ALIGN(4);
    __itcm_end = .;
  } > itcm AT > main :itcm
  __itcm_load = LOADADDR(.itcm);

  /* Data takes the top of DTCM. The stack starts below it and runs on into main RAM. */
  .dtcm ((ORIGIN(dtcm) + LENGTH(dtcm) - SIZEOF(.dtcm) - SIZEOF(.sbss) - 64) & ~31) : {
    __dtcm_start = .;
    *(.dtcm .dtcm.*)
    . = ALIGN(4);
    __dtcm_end = .;
  } > dtcm AT > main :dtcm
  __dtcm_load = LOADADDR(.dtcm);
  __stack_top = ADDR(.dtcm);

  .sbss (ADDR(.dtcm) + SIZEOF(.dtcm)) (NOLOAD) : {
    *(.sbss .sbss.*)
    . = ALIGN(4);
    __sbss_end = .;
  } > dtcm :NONE
  __exception_stack_top = ORIGIN(dtcm) + LENGTH(dtcm);

  .bss (NOLOAD) : ALIGN(32) {
    __bss_start = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(32);
    __bss_end = .;
  } > main AT > main :NONE
  __payload_start = __bss_end;
  /* The heap lies between the payload and here. */
  __heap_end = ORIGIN(main) + LENGTH(main);

  /* The ARM7 program. It is not loaded with the rest: the packer moves it into the ROM. */
  .arm7 0 (INFO) : { KEEP(*(.arm7)) } :NONE

  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) }
}

INCLUDE defmt.x

/* The crate critical-section gets these unless the program brings an implementation of its own. */
PROVIDE(_critical_section_1_0_acquire = __nds_gx_acquire);
PROVIDE(_critical_section_1_0_release = __nds_gx_release);

ASSERT(DEFINED(__nds_gx_main), "
nds-gx: the program has no entry point. Name its main function with `nds_gx::entry!(run);`.");

ASSERT(__nds_gx_start == ORIGIN(main), "
nds-gx: the start-up code must come first. Is another linker script in use beside link.x?");

ASSERT(__stack_top >= ORIGIN(dtcm), "
nds-gx: the statics in .dtcm and .sbss sections exceed DTCM's 16 KiB. Move some to main RAM.");

ASSERT(__sbss_end + 32 <= __exception_stack_top, "
nds-gx: a static in DTCM is aligned to more than 32 bytes. Align it less, or move it to main RAM.");
