//! The world, driven through its public interface.

mod air;
mod berths;
mod counting;
mod faults;
mod jams;
mod levels;
mod models;
mod queues;
mod rig;
mod signs;
mod vehicles;
mod walking;
