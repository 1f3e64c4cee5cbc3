//! The status and result registers.

use core::array;

use super::hardware::clear_error_flags;
use super::registers::{self as reg, RO};
use super::{Hardware, watchdog};
use crate::gx::{DisplayControl, GeometryStatus, Readback};
use crate::math::{Mat3, Mat4, Vec3, Vec4};

impl Hardware {
    #[inline(always)]
    fn status_after_tests(&self) -> GeometryStatus {
        watchdog::wait_for(|| Some(self.status()).filter(|status| !status.test_busy()))
    }
}

impl Readback for Hardware {
    #[inline(always)]
    fn status(&self) -> GeometryStatus {
        GeometryStatus::from_bits(reg::GXSTAT.read())
    }

    #[inline]
    fn display_control(&self) -> DisplayControl {
        DisplayControl::from_bits(reg::DISP3DCNT.read().into())
    }

    #[inline]
    fn lines_in_hand(&self) -> u8 {
        reg::RDLINES_COUNT.read() as u8 & 0x3F
    }

    fn clear_errors(&mut self) {
        self.wait_until_idle();
        clear_error_flags();
    }

    fn clip_matrix(&mut self) -> Mat4 {
        self.wait_until_idle();
        Mat4::from_bits(read_all(&reg::CLIPMTX_RESULT))
    }

    fn direction_matrix(&mut self) -> Mat3 {
        self.wait_until_idle();
        Mat3::from_bits(read_all(&reg::VECMTX_RESULT))
    }

    #[inline]
    fn box_result(&mut self) -> bool {
        self.status_after_tests().box_visible()
    }

    #[inline]
    fn position_result(&mut self) -> Vec4 {
        _ = self.status_after_tests();
        Vec4::from_bits(read_all(&reg::POS_RESULT))
    }

    #[inline]
    fn vector_result(&mut self) -> Vec3 {
        _ = self.status_after_tests();
        Vec3::from_bits(read_all(&reg::VEC_RESULT).map(i32::from))
    }
}

#[inline(always)]
fn read_all<T: Copy, const N: usize>(registers: &[RO<T>; N]) -> [T; N] {
    array::from_fn(|index| registers[index].read())
}
