//! Whole techno tracks: patterns, sections, mixing and mastering.
#![no_std]
