namespace Radio.Coding;

/// <summary>A non-zero block of a prototype matrix: the identity, rotated.</summary>
internal readonly record struct Circulant(int Column, int Shift);
