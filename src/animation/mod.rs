//! Characters that move: skeletons, clips, and a player that poses them.
