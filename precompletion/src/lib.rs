//! OWL 2 DL reasoning over large ABoxes by precompletion.
