//! Transform buffers, reused so that they are neither mapped nor cleared for each product.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::lanes::Block;
#[cfg(target_os = "linux")]
use crate::pages::Pages;

/// Buffers up to this many blocks are kept by their thread, where they may still be in cache.
const SMALL_BLOCKS: usize = 1 << 13;
/// Enough for the residues and spectra of a product.
const MOST_KEPT: usize = 8;

thread_local! {
    static SMALL: RefCell<Vec<Vec<Block>>> = const { RefCell::new(Vec::new()) };
}

/// Gives the idle large buffers back to the system. A benchmark build keeps the pages that it touched beforehand.
pub fn release() {
    #[cfg(all(target_os = "linux", not(feature = "fork-times")))]
    crate::pages::release();
}

enum Store {
    Heap(Vec<Block>),
    #[cfg(target_os = "linux")]
    Pages(Pages),
}

/// Blocks with arbitrary contents.
pub struct Scratch {
    store: Store,
    blocks: usize,
}

impl Scratch {
    pub fn new(blocks: usize) -> Self {
        if blocks <= SMALL_BLOCKS {
            let kept = SMALL.with_borrow_mut(Vec::pop).filter(|kept| kept.len() >= blocks);
            let store = Store::Heap(kept.unwrap_or_else(|| vec![Block::ZERO; blocks.next_power_of_two()]));
            return Self { store, blocks };
        }
        #[cfg(target_os = "linux")]
        if let Some(pages) = Pages::new(blocks * size_of::<Block>()) {
            return Self { store: Store::Pages(pages), blocks };
        }
        Self { store: Store::Heap(vec![Block::ZERO; blocks]), blocks }
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        match &mut self.store {
            Store::Heap(kept) if self.blocks <= SMALL_BLOCKS => SMALL
                .with_borrow_mut(|idle| idle.extend((idle.len() < MOST_KEPT).then(|| std::mem::take(kept)))),
            _ => {}
        }
    }
}

impl Deref for Scratch {
    type Target = [Block];

    fn deref(&self) -> &[Block] {
        match &self.store {
            Store::Heap(blocks) => &blocks[..self.blocks],
            #[cfg(target_os = "linux")]
            Store::Pages(pages) => &bytemuck::cast_slice(pages)[..self.blocks],
        }
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut [Block] {
        match &mut self.store {
            Store::Heap(blocks) => &mut blocks[..self.blocks],
            #[cfg(target_os = "linux")]
            Store::Pages(pages) => &mut bytemuck::cast_slice_mut(pages)[..self.blocks],
        }
    }
}
