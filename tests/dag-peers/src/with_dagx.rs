//! A workflow in dagx. A task there has at most eight inputs, so a wider fan-in goes through a tree of joins.

use dagx::{DagRunner, Task, TaskHandle, task};

use crate::workflow::Workflow;

/// Declares a task type for each number of inputs. Its field says whether it is a step, or only a join.
macro_rules! tasks {
    ($($name:ident($($input:ident),+);)*) => {
        $(
            struct $name(bool);

            #[task]
            impl $name {
                async fn run(&self, $($input: &u8),+) -> u8 {
                    self.0.then(crate::step);
                    0 $(| *$input)+
                }
            }
        )*

        fn add(dag: &DagRunner, is_step: bool, inputs: &[TaskHandle<u8>]) -> TaskHandle<u8> {
            match inputs {
                [] => (&dag.add_task(Source)).into(),
                $([$($input),+] => dag.add_task($name(is_step)).depends_on(($($input),+)),)*
                _ => {
                    let joins: Vec<_> = inputs.chunks(8).map(|some| add(dag, false, some)).collect();
                    add(dag, is_step, &joins)
                }
            }
        }
    };
}

struct Source;

#[task]
impl Source {
    async fn run() -> u8 {
        crate::step();
        0
    }
}

tasks! {
    One(a);
    Two(a, b);
    Three(a, b, c);
    Four(a, b, c, d);
    Five(a, b, c, d, e);
    Six(a, b, c, d, e, f);
    Seven(a, b, c, d, e, f, g);
    Eight(a, b, c, d, e, f, g, h);
}

pub(crate) fn build(workflow: &Workflow, order: &[usize]) -> DagRunner {
    let (dag, mut handles) = (DagRunner::new(), vec![None; order.len()]);
    for &task in order {
        let inputs: Vec<_> = workflow.needs[task].iter().map(|need| handles[*need].unwrap()).collect();
        handles[task] = Some(add(&dag, true, &inputs));
    }
    dag
}
