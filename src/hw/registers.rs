//! The ARM9's memory-mapped registers that this library uses, in address order, under GBATEK's
//! names.
//!
//! Reading is safe and writing is not. [`Hardware`](super::Hardware) is the typed way to the same
//! things.

use core::{fmt, marker::PhantomData, ops::Deref};

pub use volatile_register::{RO, RW, WO};

/// A register, or a block of them, at a fixed address.
///
/// # Panics
///
/// On any access from a machine that is not a DS.
pub struct Mapped<T> {
    address: usize,
    layout: PhantomData<T>,
}

impl<T> Mapped<T> {
    const fn at(address: usize) -> Self {
        Self {
            address,
            layout: PhantomData,
        }
    }

    /// Where it is.
    pub const fn address(self) -> usize {
        self.address
    }
}

impl<T> Deref for Mapped<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        if !cfg!(nds) {
            panic!("the DS's registers exist only on a DS");
        }
        // SAFETY: only the table below makes these, and each `T` is made of volatile cells.
        unsafe { &*(self.address as *const T) }
    }
}

impl<T> Clone for Mapped<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Mapped<T> {}

impl<T> fmt::Debug for Mapped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mapped({:#010x})", self.address)
    }
}

/// One DMA channel.
#[repr(C)]
pub struct DmaRegisters {
    /// `DMAxSAD`
    pub source: RW<u32>,
    /// `DMAxDAD`
    pub destination: RW<u32>,
    /// `DMAxCNT`: the count, the mode, and the enable flag in bit 31.
    pub control: RW<u32>,
}

/// The placing of a rotated or bitmap layer, in 1/256 pixels.
#[repr(C)]
pub struct AffineRegisters {
    /// `BGxPA` to `BGxPD`
    pub matrix: [WO<u16>; 4],
    /// `BGxX` and `BGxY`
    pub origin: [WO<u32>; 2],
}

/// One timer.
#[repr(C)]
pub struct TimerRegisters {
    /// `TMxCNT_L`: reads give the count, writes set the value that it restarts from.
    pub count: RW<u16>,
    /// `TMxCNT_H`
    pub control: RW<u16>,
}

macro_rules! register_table {
    ($($address:literal $name:ident: $layout:ty, $doc:literal $(, $alias:literal)*;)*) => {
        $(
            #[doc = $doc]
            $(#[doc(alias = $alias)])*
            pub const $name: Mapped<$layout> = Mapped::at($address);
        )*

        const _: () = {
            let mut end = 0;
            $(
                assert!($address >= end, "registers are in order and do not overlap");
                end = $address + size_of::<$layout>();
            )*
            let _ = end;
        };
    };
}

register_table! {
    0x0400_0000 DISPCNT: RW<u32>, "The main screen's mode and layers.";
    0x0400_0004 DISPSTAT: RW<u16>, "Blanking flags, and their interrupt requests.";
    0x0400_0006 VCOUNT: RO<u16>, "The line being shown, 0 to 262.";
    0x0400_0008 BGCNT: [RW<u16>; 4], "The main screen's layers. The 3D picture is layer 0.";
    0x0400_0010 BGOFS: [WO<u32>; 4], "Scrolling of the main screen's layers.";
    0x0400_0020 BG_AFFINE: [AffineRegisters; 2], "The placing of the main screen's layers 2 and 3.";
    0x0400_0040 WIN0H: WO<u16>, "The columns of the main screen's first window.";
    0x0400_0044 WIN0V: WO<u16>, "Its rows.";
    0x0400_0048 WININ: RW<u16>, "The layers that show inside the main screen's windows.";
    0x0400_004A WINOUT: RW<u16>, "The layers that show outside them.";
    0x0400_0050 BLDCNT: RW<u16>, "Blending of the main screen's layers.";
    0x0400_0052 BLDALPHA: RW<u16>, "The weights of that blending.";
    0x0400_0060 DISP3DCNT: RW<u16>, "Rendering features, and two error flags.", "GFX_CONTROL";
    0x0400_0064 DISPCAPCNT: RW<u32>, "Display capture.";
    0x0400_006C MASTER_BRIGHT: RW<u16>, "Fades the main screen.";
    0x0400_00B0 DMA: [DmaRegisters; 4], "The DMA channels.";
    0x0400_0100 TIMERS: [TimerRegisters; 4], "The timers.";
    0x0400_0130 KEYINPUT: RO<u16>, "All keys but X and Y; a 0 bit is pressed.";
    0x0400_0208 IME: RW<u32>, "The master switch for interrupts.";
    0x0400_0210 IE: RW<u32>, "Which interrupts are taken.";
    0x0400_0214 IF: RW<u32>, "Which interrupts are requested; writing 1 acknowledges.";
    0x0400_0240 VRAMCNT: [WO<u8>; 7], "What VRAM banks A to G are used for.";
    0x0400_0248 VRAMCNT_H: WO<u8>, "What VRAM bank H is used for.";
    0x0400_0249 VRAMCNT_I: WO<u8>, "What VRAM bank I is used for.";
    0x0400_0280 DIVCNT: RW<u16>, "The divider's mode and busy flag.";
    0x0400_0290 DIV_NUMER: RW<u64>, "The divider's numerator.";
    0x0400_0298 DIV_DENOM: RW<u64>, "The divider's denominator.";
    0x0400_02B0 SQRTCNT: RW<u16>, "The square root unit's mode and busy flag.";
    0x0400_02B8 SQRT_PARAM: RW<u64>, "The square root unit's operand.";
    0x0400_0304 POWCNT1: RW<u16>, "Power to the screens and the engines.";
    0x0400_0320 RDLINES_COUNT: RO<u32>, "The line buffer's lowest level in the last frame.";
    0x0400_0330 EDGE_COLOR: [WO<u16>; 8], "Outline colours.", "GFX_EDGE_TABLE";
    0x0400_0340 ALPHA_TEST_REF: WO<u16>, "The alpha test's threshold.", "GFX_ALPHA_TEST";
    0x0400_0350 CLEAR_COLOR: WO<u32>, "The clear plane's colour and ID.", "GFX_CLEAR_COLOR";
    0x0400_0354 CLEAR_DEPTH: WO<u16>, "The clear plane's depth.", "GFX_CLEAR_DEPTH";
    0x0400_0356 CLRIMAGE_OFFSET: WO<u16>, "Scrolling of the clear bitmap.";
    0x0400_0358 FOG_COLOR: WO<u32>, "The fog's colour and alpha.", "GFX_FOG_COLOR";
    0x0400_035C FOG_OFFSET: WO<u16>, "The depth at which fog starts.", "GFX_FOG_OFFSET";
    0x0400_0360 FOG_TABLE: [WO<u8>; 32], "Fog density by depth.", "GFX_FOG_TABLE";
    0x0400_0380 TOON_TABLE: [WO<u16>; 32], "Toon colours by brightness.", "GFX_TOON_TABLE";
    0x0400_0400 GXFIFO: [WO<u32>; 16], "Packed geometry commands; all 16 are alike.", "GFX_FIFO";
    0x0400_0440 COMMAND_PORTS: [WO<u32>; 0x63], "A port for each command, from MTX_MODE (0x10).";
    0x0400_0600 GXSTAT: RW<u32>, "The geometry engine's status.", "GFX_STATUS";
    0x0400_0604 RAM_COUNT: RO<u32>, "Polygons and vertices stored.", "GFX_POLYGON_RAM_USAGE";
    0x0400_0610 DISP_1DOT_DEPTH: WO<u16>, "Hides one-pixel polygons past it.", "GFX_CUTOFF_DEPTH";
    0x0400_0620 POS_RESULT: [RO<i32>; 4], "The position test's result.", "GFX_POS_RESULT";
    0x0400_0630 VEC_RESULT: [RO<i16>; 3], "The vector test's result.", "GFX_VEC_RESULT";
    0x0400_0640 CLIPMTX_RESULT: [RO<i32>; 16], "The clip matrix.", "MATRIX_READ_CLIP";
    0x0400_0680 VECMTX_RESULT: [RO<i32>; 9], "The direction matrix.", "MATRIX_READ_VECTOR";
    0x0400_1000 DB_DISPCNT: RW<u32>, "The second screen's mode and layers.";
    0x0400_1008 DB_BGCNT: [RW<u16>; 4], "The second screen's layers.";
    0x0400_1010 DB_BGOFS: [WO<u32>; 4], "Scrolling of the second screen's layers.";
    0x0400_1020 DB_BG_AFFINE: [AffineRegisters; 2], "The placing of its layers 2 and 3.";
    0x0400_1040 DB_WIN0H: WO<u16>, "The columns of the second screen's first window.";
    0x0400_1044 DB_WIN0V: WO<u16>, "Its rows.";
    0x0400_1048 DB_WININ: RW<u16>, "The layers that show inside the second screen's windows.";
    0x0400_104A DB_WINOUT: RW<u16>, "The layers that show outside them.";
    0x0400_1050 DB_BLDCNT: RW<u16>, "Blending of the second screen's layers.";
    0x0400_106C DB_MASTER_BRIGHT: RW<u16>, "Fades the second screen.";
    0x0500_0000 BG_PALETTE: [RW<u16>; 256], "The main screen's colours; 0 is the backdrop.";
    0x0500_0400 DB_BG_PALETTE: [RW<u16>; 256], "The second screen's colours; 0 is the backdrop.";
    0x0600_0000 BG_VRAM: [RW<u32>; 0x2_0000], "The main screen's layers, where banks are theirs.";
    0x0620_0000 DB_BG_VRAM: [RW<u32>; 0x2000], "The second screen's layers, when bank H is theirs.";
    0x0680_0000 LCDC_VRAM: [RW<u32>; 0x2_9000], "Banks A to I, while they are mapped to the CPU.";
    0x0700_0400 DB_OAM: [[RW<u32>; 2]; 128], "The second screen's sprites.";
}
