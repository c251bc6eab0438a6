//! The two ways between the user's positions and offsets.

use crate::span::Span;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::marker::PhantomData;
use core::ops::Range;

/// Turns positions into offsets, and back.
#[doc(hidden)]
pub trait Scale {
    /// The user's type.
    type Position;

    /// The offsets that stand for these two positions from now on.
    fn span(&self, place: Range<Self::Position>) -> Span;

    /// The position of such an offset. Offset 0 has one even before any token.
    fn position(&self, offset: usize) -> Self::Position;
}

/// What `%position` can name after `as`. Both conversions stop at the largest value.
#[doc(hidden)]
pub trait Integer {
    fn from_offset(offset: usize) -> Self;
    fn into_offset(self) -> usize;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_offset(offset: usize) -> Self {
                Self::try_from(offset).unwrap_or(Self::MAX)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn into_offset(self) -> usize {
                usize::try_from(self).unwrap_or(usize::MAX)
            }
        }
    )*};
}

integers!(u16 u32 u64 usize);

/// Positions `P` that are offsets already, and convert to and from the integer `N`.
#[doc(hidden)]
pub struct Offsets<P, N>(PhantomData<fn() -> (P, N)>);

impl<P: From<N>, N: Integer> Offsets<P, N> {
    /// The position of an offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(offset: usize) -> P {
        N::from_offset(offset).into()
    }
}

impl<P: From<N> + Into<N>, N: Integer> Scale for Offsets<P, N> {
    type Position = P;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span(&self, place: Range<P>) -> Span {
        Span { start: place.start.into().into_offset(), end: place.end.into().into_offset() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self, offset: usize) -> P {
        Self::at(offset)
    }
}

impl<P, N> Default for Offsets<P, N> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<P, N> Clone for Offsets<P, N> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

/// Positions of any type. Each is kept, and its number is its offset.
#[doc(hidden)]
#[derive(Clone)]
pub struct Numbered<P>(RefCell<Vec<[P; 2]>>);

impl<P: Clone + Default> Scale for Numbered<P> {
    type Position = P;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span(&self, place: Range<P>) -> Span {
        let mut all = self.0.borrow_mut();
        let start = 2 * all.len();
        all.push([place.start, place.end]);
        Span { start, end: start + 1 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self, offset: usize) -> P {
        self.look_up(offset)
    }
}

impl<P: Clone + Default> Numbered<P> {
    /// A function of C's convention cannot unwind, which spares most reductions the code to drop their values.
    #[inline(never)]
    extern "C" fn look_up(&self, offset: usize) -> P {
        self.0.borrow().as_flattened().get(offset).cloned().unwrap_or_default()
    }
}

impl<P> Default for Numbered<P> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}
