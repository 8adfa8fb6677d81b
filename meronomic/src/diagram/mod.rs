//! Pictures of spaces and plans. `space` and `plan` build a `Graph`; `dot` and `mermaid` write it.

mod dot;
mod graph;
mod mermaid;
mod plan;
mod schedule;
mod space;
mod tasks;
