//! `#[follows]` above and below attributes that wrap the body. The steps are named after calls that those
//! attributes add, which must not count.

#![allow(dead_code)]

use async_trait::async_trait;
use meronomic::{Sequential, follows, primitives, space};
use tracing::instrument;

primitives! { BUILD, ENTER; }

const PAIR: Sequential = space!([BUILD, ENTER]);

#[derive(Debug)]
struct Job;

impl Job {
    fn build(&self) -> Result<(), String> {
        Ok(())
    }

    fn enter(&self) {}
}

#[follows(PAIR)]
#[test]
fn above_test() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[test]
#[follows(PAIR)]
fn below_test() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[follows(PAIR)]
#[tokio::main(flavor = "current_thread")]
async fn above_tokio_main() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
#[follows(PAIR)]
async fn below_tokio_main() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[follows(PAIR)]
#[tokio::test]
async fn above_tokio_test() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[tokio::test]
#[follows(PAIR)]
async fn below_tokio_test() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[follows(PAIR)]
#[instrument]
fn above_instrument() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[instrument]
#[follows(PAIR)]
fn below_instrument() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[follows(PAIR)]
#[instrument]
async fn above_async_instrument() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[instrument]
#[follows(PAIR)]
async fn below_async_instrument() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[follows(PAIR)]
#[instrument(ret, err)]
fn above_instrument_err() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[instrument(ret, err)]
#[follows(PAIR)]
fn below_instrument_err() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[follows(PAIR)]
#[instrument(ret, err)]
async fn above_async_instrument_err() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[instrument(ret, err)]
#[follows(PAIR)]
async fn below_async_instrument_err() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
#[instrument]
#[follows(PAIR)]
async fn below_both() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[instrument]
#[tokio::main(flavor = "current_thread")]
#[follows(PAIR)]
async fn below_both_reversed() -> Result<(), String> {
    Job.build()?;
    #[cfg(not(feature = "forgetful"))]
    Job.enter();
    Ok(())
}

#[async_trait]
trait Worker {
    fn job(&self) -> &Job;

    #[follows(PAIR, on = self.job())]
    async fn boxed(&self) -> Result<(), String> {
        self.job().build()?;
        #[cfg(not(feature = "forgetful"))]
        self.job().enter();
        Ok(())
    }

    #[instrument(skip(self))]
    #[follows(PAIR, on = self.job())]
    async fn boxed_and_traced(&self) -> Result<(), String> {
        self.job().build()?;
        #[cfg(not(feature = "forgetful"))]
        self.job().enter();
        Ok(())
    }
}
