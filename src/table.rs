//! Flat arrays whose index has a type.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A 32-bit index into [`Table`]s.
pub trait Key: Copy {
    fn index(self) -> usize;
    fn from_index(index: usize) -> Self;
}

/// Declares a [`Key`] type.
macro_rules! key {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
        $visibility struct $name(u32);

        impl $crate::table::Key for $name {
            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }

            #[inline]
            fn from_index(index: usize) -> Self {
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }
        }
    };
}
pub(crate) use key;

/// Makes the keys `$signed` stand for the keys `$plain` and their opposites, which differ in the lowest
/// bit. The two methods that it names lead from one type to the other, and `$operator` gives the opposite.
macro_rules! signed {
    ($plain:ident::$to_signed:ident, $signed:ident::$to_plain:ident, $operator:ident::$apply:ident) => {
        impl $plain {
            #[inline]
            pub fn $to_signed(self) -> $signed {
                $signed(self.0 << 1)
            }
        }

        impl $signed {
            #[inline]
            pub fn $to_plain(self) -> $plain {
                $plain(self.0 >> 1)
            }

            #[inline]
            pub fn is_negated(self) -> bool {
                self.0 & 1 == 1
            }

            #[inline]
            pub fn negated_if(self, negate: bool) -> Self {
                Self(self.0 ^ u32::from(negate))
            }
        }

        impl std::ops::$operator for $signed {
            type Output = Self;

            #[inline]
            fn $apply(self) -> Self {
                self.negated_if(true)
            }
        }
    };
}
pub(crate) use signed;

/// A value for each key.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Table<K, T> {
    values: Vec<T>,
    key: PhantomData<K>,
}

impl<K, T> Default for Table<K, T> {
    fn default() -> Self {
        Self { values: Vec::new(), key: PhantomData }
    }
}

impl<K, T> FromIterator<T> for Table<K, T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self { values: values.into_iter().collect(), key: PhantomData }
    }
}

impl<K: Key, T> Table<K, T> {
    pub fn push(&mut self, value: T) -> K {
        self.values.push(value);
        K::from_index(self.values.len() - 1)
    }

    pub fn pop(&mut self) -> Option<T> {
        self.values.pop()
    }

    pub fn truncate(&mut self, length: usize) {
        self.values.truncate(length);
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub fn get(&self, key: K) -> Option<&T> {
        self.values.get(key.index())
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = K> + use<K, T> {
        (0..self.len()).map(K::from_index)
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.values.iter()
    }

    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.values
    }

    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// Replaces all values, and keeps the memory.
    pub fn refill(&mut self, values: impl Iterator<Item = T>) {
        self.values.clear();
        self.values.extend(values);
    }

    /// The value for `key`, or the default if the table does not reach it.
    #[inline]
    pub fn value(&self, key: K) -> T
    where
        T: Copy + Default,
    {
        self.get(key).copied().unwrap_or_default()
    }

    /// The value for `key`. The table is first extended with default values if it is too short.
    #[inline]
    pub fn entry(&mut self, key: K) -> &mut T
    where
        T: Default,
    {
        self.reach(key);
        &mut self[key]
    }

    /// Adds default values until `key` has one.
    #[inline]
    pub fn reach(&mut self, key: K)
    where
        T: Default,
    {
        if key.index() >= self.len() {
            self.values.resize_with(key.index() + 1, T::default);
        }
    }
}

impl<K: Key, T> Index<K> for Table<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: K) -> &T {
        &self.values[key.index()]
    }
}

impl<K: Key, T> IndexMut<K> for Table<K, T> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.values[key.index()]
    }
}
