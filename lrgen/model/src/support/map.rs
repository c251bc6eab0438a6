//! Hash containers that keep their entries in the order of insertion.
//!
//! No output can then depend on hash order. A library's table would do under them, but the generator
//! runs unoptimised, where a simple probe is cheaper: with hashbrown's, generating PostgreSQL's
//! parser takes 8% more instructions, and every user has one more crate to build.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// The multiply-and-rotate hash of rustc's `FxHasher`, which is quick even without optimisation.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.write_u64(u64::from_le_bytes(*word));
        }
        for &byte in rest {
            self.write_u64(byte as u64);
        }
    }

    fn write_u32(&mut self, value: u32) {
        self.write_u64(value as u64);
    }

    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.0 = (self.0.rotate_left(23) ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

fn hash_of(value: &(impl Hash + ?Sized)) -> u32 {
    let mut mixer = Mixer(1);
    value.hash(&mut mixer);
    ((mixer.0 ^ mixer.0 >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

/// Open addressing. The number of buckets is a power of two. Each holds a hash, and an entry's number plus 1.
#[derive(Clone, Debug, Default)]
struct Table(Vec<(u32, u32)>);

impl Table {
    fn find(&self, hash: u32, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (buckets, mut at) = (self.0.as_slice(), hash as usize);
        while !buckets.is_empty() {
            at &= buckets.len() - 1;
            match buckets[at] {
                (_, 0) => break,
                (own, number) if own == hash && is_wanted(number as usize - 1) => {
                    return Some(number as usize - 1);
                }
                _ => at += 1,
            }
        }
        None
    }

    /// `count` is the number of entries, with the new one.
    fn add(&mut self, hash: u32, count: usize) {
        if 2 * count > self.0.len() {
            for bucket in
                std::mem::replace(&mut self.0, vec![(0, 0); (3 * count + 4).next_power_of_two()])
            {
                if bucket.1 != 0 {
                    self.place(bucket);
                }
            }
        }
        self.place((hash, count as u32));
    }

    fn place(&mut self, bucket: (u32, u32)) {
        let buckets = self.0.as_mut_slice();
        let mut at = bucket.0 as usize & (buckets.len() - 1);
        while buckets[at].1 != 0 {
            at = (at + 1) & (buckets.len() - 1);
        }
        buckets[at] = bucket;
    }
}

/// A set that numbers its values in the order that they first come.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    /// Not to be changed while more may be looked up.
    pub values: Vec<T>,
    table: Table,
}

impl<T: Eq + Hash> Interner<T> {
    /// The value's number. It is added if it is new.
    pub fn intern(&mut self, value: T) -> u32 {
        let hash = hash_of(&value);
        if let Some(known) = self.table.find(hash, &|number| self.values[number] == value) {
            return known as u32;
        }
        self.values.push(value);
        self.table.add(hash, self.values.len());
        self.values.len() as u32 - 1
    }

    /// True if the value is new.
    pub fn insert(&mut self, value: T) -> bool {
        self.values.len() == self.intern(value) as usize
    }

    fn number<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.table.find(hash_of(value), &|number| self.values[number].borrow() == value)
    }

    /// Whether the value has come.
    pub fn contains<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.number(value).is_some()
    }
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), table: Table::default() }
    }
}

impl<T> std::ops::Deref for Interner<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<T: Eq + Hash> Extend<T> for Interner<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.intern(value);
        }
    }
}

impl<T: Eq + Hash> FromIterator<T> for Interner<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut set = Self::default();
        set.extend(values);
        set
    }
}

/// A map that keeps its keys in the order that they first come.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    /// A key's number is the place of its value.
    pub keys: Interner<K>,
    /// In the order of the keys.
    pub values: Vec<V>,
}

impl<K: Eq + Hash, V> Map<K, V> {
    /// The key's value, if it has one.
    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.keys.number(key)?])
    }

    /// The key's value, which `make` makes if there is none yet.
    pub fn get_or(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let number = self.keys.intern(key) as usize;
        if number == self.values.len() {
            self.values.push(make(&self.keys[number]));
        }
        &mut self.values[number]
    }

    /// Each key with its value, in order.
    pub fn into_entries(self) -> Vec<(K, V)> {
        self.keys.values.into_iter().zip(self.values).collect()
    }

    /// Gives the value that the key had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let number = self.keys.intern(key) as usize;
        if number < self.values.len() {
            return Some(std::mem::replace(&mut self.values[number], value));
        }
        self.values.push(value);
        None
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Interner::default(), values: Vec::new() }
    }
}

impl<K: Eq + Hash, V> std::ops::Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        &self.values[self.keys.number(key).unwrap_or(usize::MAX)]
    }
}

impl<K: Eq + Hash, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}
