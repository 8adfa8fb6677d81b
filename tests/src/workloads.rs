//! Six larger spaces with known counts.
