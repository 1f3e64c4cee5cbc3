//! Reads a file's words as tables of plain structs, in place.

#![allow(unsafe_code)]

/// A type that is nothing but integers.
///
/// # Safety
///
/// It has no padding, every bit pattern is a value of it, and it is aligned to at most 4 bytes.
pub unsafe trait Record: Copy {}

// SAFETY: these are integers of at most 4 bytes.
unsafe impl Record for u8 {}
// SAFETY: as above.
unsafe impl Record for u16 {}
// SAFETY: as above.
unsafe impl Record for i16 {}
// SAFETY: as above.
unsafe impl Record for u32 {}
// SAFETY: as above.
unsafe impl Record for i32 {}
// SAFETY: as above.
unsafe impl Record for i8 {}
// SAFETY: an array has its element's alignment, and no padding of its own.
unsafe impl<T: Record, const N: usize> Record for [T; N] {}

/// Declares structs that are [`Record`]s, and checks that they are.
macro_rules! records {
    ($($(#[$meta:meta])* pub struct $name:ident {
        $($(#[$field_meta:meta])* pub $field:ident: $kind:ty,)*
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[repr(C)]
        pub struct $name {
            $($(#[$field_meta])* pub $field: $kind,)*
        }

        const _: () = assert!(size_of::<$name>() == 0 $(+ size_of::<$kind>())*);

        // SAFETY: every field is a record, and the assertion above leaves no room for padding.
        #[allow(unsafe_code)]
        unsafe impl $crate::level::record::Record for $name
        where
            $($kind: $crate::level::record::Record,)*
        {
        }
    )*};
}

pub(super) use records;

/// As many whole records as `words` hold.
#[inline(always)]
pub(super) const fn cast<T: Record>(words: &[u32]) -> &[T] {
    let count = size_of_val(words) / size_of::<T>();
    // SAFETY: the records lie within `words`, which are aligned for them, and any bits will do.
    unsafe { core::slice::from_raw_parts(words.as_ptr().cast(), count) }
}

/// Like [`cast`], to change them.
#[inline(always)]
pub(super) const fn cast_mut<T: Record>(words: &mut [u32]) -> &mut [T] {
    let count = size_of_val(words) / size_of::<T>();
    // SAFETY: as in `cast`; and a record has no padding, so the words stay initialised.
    unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), count) }
}

/// The words of a record that is a whole number of them.
#[inline(always)]
pub(super) const fn words_of<T: Record>(record: &T) -> &[u32] {
    const { assert!(align_of::<T>() == 4) };
    // SAFETY: the record is aligned for words, and all its bytes are initialised.
    unsafe { core::slice::from_raw_parts(core::ptr::from_ref(record).cast(), size_of::<T>() / 4) }
}

/// The records as a file holds them.
#[cfg(reference)]
pub const fn bytes_of<T: Record>(records: &[T]) -> &[u8] {
    // SAFETY: records have no padding, so all these bytes are initialised.
    unsafe { core::slice::from_raw_parts(records.as_ptr().cast(), size_of_val(records)) }
}
