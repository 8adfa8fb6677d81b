//! The `no_std` driver of `tests/downstream/bare`, on a simulated chip whose bus fails at each call in turn.

#[path = "../../downstream/bare/src/flash.rs"]
mod flash;

use std::cell::RefCell;
use std::convert::Infallible;

use embedded_hal::{digital, spi};
use flash::{Fault, Flash};

#[derive(Default)]
struct Chip {
    memory: Vec<u8>,
    /// What it has been sent since it was selected.
    frame: Option<Vec<u8>>,
    is_enabled: bool,
    busy_polls: u8,
    calls: usize,
    failing_call: Option<usize>,
}

struct Wire<'c>(&'c RefCell<Chip>);

fn address(frame: &[u8]) -> usize {
    frame[1..4].iter().fold(0, |address, byte| address << 8 | usize::from(*byte))
}

impl Wire<'_> {
    fn call(&self, effect: impl FnOnce(&mut Chip)) -> Result<(), spi::ErrorKind> {
        let chip = &mut *self.0.borrow_mut();
        assert!(chip.frame.is_some(), "the bus is used while the chip is not selected");
        chip.calls += 1;
        (chip.failing_call != Some(chip.calls)).then(|| effect(chip)).ok_or(spi::ErrorKind::Other)
    }
}

impl spi::ErrorType for Wire<'_> {
    type Error = spi::ErrorKind;
}

impl spi::SpiBus for Wire<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error> {
        self.call(|chip| chip.frame.as_mut().unwrap().extend(bytes))
    }

    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        self.call(|chip| match chip.frame.as_deref().unwrap() {
            [0x05] => {
                (bytes[0], chip.busy_polls) = (chip.busy_polls.min(1), chip.busy_polls.saturating_sub(1))
            }
            frame => bytes.copy_from_slice(&chip.memory[address(frame)..][..bytes.len()]),
        })
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        self.call(|_| ())
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Self::Error> {
        unreachable!()
    }

    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), Self::Error> {
        unreachable!()
    }
}

impl digital::ErrorType for Wire<'_> {
    type Error = Infallible;
}

impl digital::OutputPin for Wire<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        assert_eq!(self.0.borrow_mut().frame.replace(Vec::new()), None);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        let chip = &mut *self.0.borrow_mut();
        match chip.frame.take().unwrap().as_slice() {
            [0x06] if chip.busy_polls == 0 => chip.is_enabled = true,
            frame @ [0x02, _, _, _, data @ ..] if chip.is_enabled => {
                chip.memory[address(frame)..][..data.len()].copy_from_slice(data);
                (chip.is_enabled, chip.busy_polls) = (false, 2);
            }
            _ => {}
        }
        Ok(())
    }
}

#[test]
fn the_chip_is_released_wherever_the_bus_fails() {
    let data: Vec<u8> = (0..=255).cycle().take(600).collect();
    let attempt = |failing_call| {
        let chip = RefCell::new(Chip { memory: vec![0; 1024], failing_call, ..Chip::default() });
        let (mut flash, mut copy) = (Flash { bus: Wire(&chip), select: Wire(&chip) }, vec![0; data.len()]);
        let outcome = flash.program(100, &data).and_then(|()| flash.read(100, &mut copy));
        assert_eq!(chip.borrow().frame, None);
        (outcome.map(|()| copy), chip.into_inner().calls)
    };
    let (copy, calls) = attempt(None);
    assert_eq!(copy.as_ref(), Ok(&data));
    for call in 1..=calls {
        assert_eq!(attempt(Some(call)).0, Err(Fault::Bus));
    }
}
