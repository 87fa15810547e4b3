//! A model of hearing: NSGT, roughness, harmonicity and consonance.
#![no_std]
