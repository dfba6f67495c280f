//! The Ribbit virtual machine in Hack assembly, and the layout of its ribs.
