//! The world, driven through its public interface.

mod faults;
mod levels;
mod queues;
mod rig;
mod vehicles;
mod walking;
