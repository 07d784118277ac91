namespace Radio.Phy.Waveform;

/// <summary>
/// A stretch of a frame that is one sum of tones: a symbol with its guard, or a whole training field.
/// </summary>
/// <param name="Length">Its samples, at the mode's own rate.</param>
/// <param name="Period">The FFT size, after which it repeats. No more than the length.</param>
internal readonly record struct CyclicSegment(int Length, int Period);
