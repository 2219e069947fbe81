//! The world, driven through its public interface.

mod counting;
mod faults;
mod jams;
mod levels;
mod queues;
mod rig;
mod vehicles;
mod walking;
