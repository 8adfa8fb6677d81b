//! Reversible changes to bytes. A filter keeps the size, and may leave something that compresses better.

use std::io::{Read, Result};

use flate2::Compression;
use flate2::read::{DeflateDecoder, DeflateEncoder};

#[derive(Clone, Copy)]
pub(crate) enum Codec {
    /// Subtracts from each byte the one `distance` before it, so that slow change becomes small numbers.
    Delta { distance: usize },
    /// Reads records of `width` bytes, and writes all their first bytes, then all their second, and so on.
    Split { width: usize },
    /// Turns the differences 0, -1, 1, -2, … into 0, 1, 2, 3, ….
    Zigzag,
    /// Replaces each byte with the number of different bytes seen since it last occurred.
    MoveToFront,
    /// The compressor of gzip and zip.
    Deflate { level: u32 },
}

impl Codec {
    pub(crate) fn encode(self, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
        match self {
            Self::Delta { distance } => {
                for index in (distance..bytes.len()).rev() {
                    bytes[index] = bytes[index].wrapping_sub(bytes[index - distance]);
                }
            }
            Self::Split { width } => {
                bytes = by_column(bytes.len(), width).map(|index| bytes[index]).collect()
            }
            Self::Zigzag => {
                for byte in &mut bytes {
                    *byte = (*byte << 1) ^ (byte.cast_signed() >> 7).cast_unsigned();
                }
            }
            Self::MoveToFront => {
                let mut recent: Vec<u8> = (0..=255).collect();
                for byte in &mut bytes {
                    let place = recent.iter().position(|seen| seen == byte).expect("it holds every byte");
                    recent[..=place].rotate_right(1);
                    *byte = place as u8;
                }
            }
            Self::Deflate { level } => {
                return read_all(DeflateEncoder::new(&*bytes, Compression::new(level)));
            }
        }
        Ok(bytes)
    }

    pub(crate) fn decode(self, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
        match self {
            Self::Delta { distance } => {
                for index in distance..bytes.len() {
                    bytes[index] = bytes[index].wrapping_add(bytes[index - distance]);
                }
            }
            Self::Split { width } => {
                for (index, byte) in by_column(bytes.len(), width).zip(bytes.clone()) {
                    bytes[index] = byte;
                }
            }
            Self::Zigzag => {
                for byte in &mut bytes {
                    *byte = (*byte >> 1) ^ (*byte & 1).wrapping_neg();
                }
            }
            Self::MoveToFront => {
                let mut recent: Vec<u8> = (0..=255).collect();
                for byte in &mut bytes {
                    recent[..=usize::from(*byte)].rotate_right(1);
                    *byte = recent[0];
                }
            }
            Self::Deflate { .. } => return read_all(DeflateDecoder::new(&*bytes)),
        }
        Ok(bytes)
    }
}

/// The indices below `len`, laid out in rows of `width` and read column by column.
fn by_column(len: usize, width: usize) -> impl Iterator<Item = usize> {
    (0..width).flat_map(move |column| (column..len).step_by(width))
}

fn read_all(mut reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    Ok(bytes)
}
