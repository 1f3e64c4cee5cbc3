//! Macros that implement the arithmetic traits.

/// Implements each operator together with its assigning form.
macro_rules! operators {
    ($($(#[$doc:meta])* $op:ident: |$a:ident: $lhs:ty, $b:ident: $rhs:ty| $body:expr;)*) => {$(
        operators!(@name $op, $(#[$doc])* |$a: $lhs, $b: $rhs| $body);
    )*};
    (@name Add, $($rest:tt)*) => { operators!(@both Add::add, AddAssign::add_assign, $($rest)*); };
    (@name Sub, $($rest:tt)*) => { operators!(@both Sub::sub, SubAssign::sub_assign, $($rest)*); };
    (@name Mul, $($rest:tt)*) => { operators!(@both Mul::mul, MulAssign::mul_assign, $($rest)*); };
    (@name Div, $($rest:tt)*) => { operators!(@both Div::div, DivAssign::div_assign, $($rest)*); };
    (@name Rem, $($rest:tt)*) => { operators!(@both Rem::rem, RemAssign::rem_assign, $($rest)*); };
    (@both $op:ident::$method:ident, $assign:ident::$assign_method:ident,
     $(#[$doc:meta])* |$a:ident: $lhs:ty, $b:ident: $rhs:ty| $body:expr) => {
        $(#[$doc])*
        impl core::ops::$op<$rhs> for $lhs {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(self, $b: $rhs) -> Self {
                let $a = self;
                $body
            }
        }

        impl core::ops::$assign<$rhs> for $lhs {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: $rhs) {
                *self = core::ops::$op::$method(*self, other);
            }
        }
    };
}

/// Lets `scalar * value` stand for `value * scalar`.
macro_rules! scalars_on_the_left {
    ($($scalar:ty),* => $type:ty) => {$(
        impl core::ops::Mul<$type> for $scalar {
            type Output = $type;

            #[inline]
            #[track_caller]
            fn mul(self, value: $type) -> $type {
                value * self
            }
        }
    )*};
}

/// Implements `Sum`, of values and of references.
macro_rules! sums {
    ($type:ty) => {
        impl core::iter::Sum for $type {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::ZERO, |sum, term| sum + term)
            }
        }

        impl<'a> core::iter::Sum<&'a Self> for $type {
            fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
                terms.copied().sum()
            }
        }
    };
}

pub(super) use {operators, scalars_on_the_left, sums};
