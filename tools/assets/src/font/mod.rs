//! TrueType and BMFont files to DS fonts.
