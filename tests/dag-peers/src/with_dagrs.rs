//! A workflow in dagrs: each node reads its input channels and then writes to its outputs.

use std::sync::Arc;

use async_trait::async_trait;
use dagrs::{Action, Content, DefaultNode, EnvVar, Graph, InChannels, Node, NodeTable, OutChannels, Output};

use crate::workflow::Workflow;

struct Task;

#[async_trait]
impl Action for Task {
    async fn run(&self, inputs: &mut InChannels, outputs: &mut OutChannels, _: Arc<EnvVar>) -> Output {
        inputs.map(|received| drop(received.unwrap())).await;
        crate::step();
        outputs.broadcast(Content::new(())).await;
        Output::empty()
    }
}

pub(crate) fn build(workflow: &Workflow) -> Graph {
    let (mut graph, mut table, mut ids) = (Graph::new(), NodeTable::default(), Vec::new());
    for task in 0..workflow.needs.len() {
        let node = DefaultNode::with_action(format!("t{task}"), Task, &mut table);
        ids.push(node.id());
        graph.add_node(node).unwrap();
    }
    let mut successors = vec![Vec::new(); ids.len()];
    for (needs, id) in workflow.needs.iter().zip(&ids) {
        needs.iter().for_each(|need| successors[*need].push(*id));
    }
    for (id, later) in ids.into_iter().zip(successors).filter(|(_, later)| !later.is_empty()) {
        graph.add_edge(id, later).unwrap();
    }
    graph.set_env(EnvVar::new(table));
    graph
}
