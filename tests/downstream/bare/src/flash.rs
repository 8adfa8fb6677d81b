//! A driver for an SPI flash chip, on any `embedded-hal` bus.
//!
//! Chip select must go high again on every path, or the next command is read as part of this one. And the chip
//! ignores a program or an erase that has no write enable of its own.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;
use meronomic::{Sequential, follows, primitives, reduce, space};

primitives! { SELECT, WRITE, READ, FLUSH, RELEASE, ENABLE, MODIFY, WAIT; }

const FRAME: Sequential = space!([SELECT, (WRITE | READ)+, FLUSH, RELEASE]);
const GUARDED: Sequential = reduce!(
    seq(ENABLE, MODIFY, WAIT),
    p.every(MODIFY).right_after(ENABLE) && p.every(MODIFY).right_before(WAIT)
);

const PAGE: usize = 256;

#[derive(Debug, PartialEq)]
pub(crate) enum Fault {
    Bus,
    Pin,
}

pub(crate) struct Flash<B, P> {
    pub(crate) bus: B,
    pub(crate) select: P,
}

impl<B: SpiBus, P: OutputPin> Flash<B, P> {
    /// A `?` on any call of the bus would be a compile error.
    #[follows(FRAME, on = self.bus, set_low = SELECT, set_high = RELEASE)]
    fn frame(&mut self, header: &[u8], data: &[u8], reply: &mut [u8]) -> Result<(), Fault> {
        self.select.set_low().map_err(|_| Fault::Pin)?;
        let mut outcome = self.bus.write(header);
        if outcome.is_ok() && !data.is_empty() {
            outcome = self.bus.write(data);
        }
        if outcome.is_ok() && !reply.is_empty() {
            outcome = self.bus.read(reply);
        }
        let flushed = self.bus.flush();
        self.select.set_high().map_err(|_| Fault::Pin)?;
        outcome.and(flushed).map_err(|_| Fault::Bus)
    }

    pub(crate) fn read(&mut self, address: usize, into: &mut [u8]) -> Result<(), Fault> {
        self.frame(&header(0x03, address), &[], into)
    }

    #[follows(GUARDED, program_page = MODIFY, allow_unfinished)]
    pub(crate) fn program(&mut self, mut address: usize, mut data: &[u8]) -> Result<(), Fault> {
        while !data.is_empty() {
            let (page, rest) = data.split_at(data.len().min(PAGE - address % PAGE));
            self.enable()?;
            self.program_page(address, page)?;
            self.wait()?;
            (address, data) = (address + page.len(), rest);
        }
        Ok(())
    }

    fn enable(&mut self) -> Result<(), Fault> {
        self.frame(&[0x06], &[], &mut [])
    }

    fn program_page(&mut self, address: usize, page: &[u8]) -> Result<(), Fault> {
        self.frame(&header(0x02, address), page, &mut [])
    }

    fn wait(&mut self) -> Result<(), Fault> {
        let mut status = [1];
        while status[0] & 1 == 1 {
            self.frame(&[0x05], &[], &mut status)?;
        }
        Ok(())
    }
}

fn header(command: u8, address: usize) -> [u8; 4] {
    [command, (address >> 16) as u8, (address >> 8) as u8, address as u8]
}
