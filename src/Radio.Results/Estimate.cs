namespace Radio.Results;

/// <summary>A measured value with its 95 % interval.</summary>
/// <param name="Value">The best estimate.</param>
/// <param name="Low">The lower end of the interval.</param>
/// <param name="High">The upper end of the interval.</param>
public readonly record struct Estimate(double Value, double Low, double High);
