//! Emission curves, emitters and a SIMD grain bank.
#![no_std]
