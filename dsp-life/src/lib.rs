//! Voices that listen, and live on a landscape of consonance.
#![no_std]
