//! Many short lists in one allocation.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<T> {
    values: Vec<T>,
    /// Where each list starts, and then where the open one does.
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Lists<T> {
        Lists { values: Vec::new(), starts: vec![0] }
    }
}

impl<T: Copy> Lists<T> {
    pub fn with_room(lists: usize, values: usize) -> Lists<T> {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Lists { values: Vec::with_capacity(values), starts }
    }

    /// Sorts values into `count` lists by their key, and keeps their order within each.
    pub fn grouped<K: Into<usize>>(count: usize, pairs: impl Iterator<Item = (K, T)> + Clone) -> Lists<T> {
        // A counting sort. Counts are kept two places up, so that after summing `starts[key + 1]` is where the list
        // of `key` starts. Filling that list moves it on to where the next one starts, which is its final value.
        let mut starts = vec![0u32; count + 2];
        let mut any = None;
        for (key, value) in pairs.clone() {
            starts[key.into() + 2] += 1;
            any = Some(value);
        }
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut values = any.map_or_else(Vec::new, |filler| vec![filler; starts[count + 1] as usize]);
        for (key, value) in pairs {
            let next = &mut starts[key.into() + 1];
            values[*next as usize] = value;
            *next += 1;
        }
        starts.pop();
        Lists { values, starts }
    }

    /// Adds to the open list.
    pub fn push(&mut self, value: T) {
        self.values.push(value);
    }

    /// Closes the open list, and returns its number.
    pub fn close(&mut self) -> usize {
        self.starts.push(self.values.len() as u32);
        self.len() - 1
    }

    pub(crate) fn push_list(&mut self, list: impl IntoIterator<Item = T>) -> usize {
        self.values.extend(list);
        self.close()
    }

    /// How many lists are closed.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where a list lies in [`Lists::values`].
    pub fn range(&self, list: impl Into<usize>) -> Range<usize> {
        let list = list.into();
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    pub fn get(&self, list: impl Into<usize>) -> &[T] {
        &self.values[self.range(list)]
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }
}
