/* Like libnds' script, this puts `.itcm.*` in ITCM, which is all that nds-gx asks for. */

ENTRY(_start)

MEMORY {
  itcm : ORIGIN = 0x01000000, LENGTH = 32K
  main : ORIGIN = 0x02000000, LENGTH = 3584K
}

SECTIONS {
  .text : { KEEP(*(.crt0)) *(.text .text.* .rodata .rodata.*) . = ALIGN(4); } > main
  .data : { *(.data .data.*) . = ALIGN(4); } > main
  .itcm : { __itcm_start = .; *(.itcm .itcm.*) . = ALIGN(4); __itcm_end = .; } > itcm AT > main
  .bss (NOLOAD) : { __bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); __bss_end = .; } > main
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) }
}

__itcm_load = LOADADDR(.itcm);
