//! Spaces and plans as Graphviz and Mermaid text.
