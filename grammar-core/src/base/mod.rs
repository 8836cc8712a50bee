//! Flat containers, graph algorithms and budgets, which know nothing of grammars.

pub mod bits;
mod budget;
pub mod graph;
mod lists;
mod memo;

pub use bits::BitMatrix;
pub use budget::{Budget, Cancel, Stop};
pub use lists::Lists;
pub use memo::Memo;
pub(crate) use memo::Turns;

/// Declares a type of index into flat vectors.
#[macro_export]
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        #[allow(dead_code, reason = "not every kind of index needs every method")]
        impl $name {
            $visibility const fn new(index: usize) -> $name {
                $name(index as u32)
            }

            $visibility const fn index(self) -> usize {
                self.0 as usize
            }

            $visibility fn below(count: usize) -> impl DoubleEndedIterator<Item = $name> + ExactSizeIterator + Clone {
                (0..count).map($name::new)
            }
        }

        impl From<$name> for usize {
            fn from(index: $name) -> usize {
                index.index()
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            fn index(&self, index: $name) -> &T {
                &self[index.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            fn index_mut(&mut self, index: $name) -> &mut T {
                &mut self[index.index()]
            }
        }
    };
}
