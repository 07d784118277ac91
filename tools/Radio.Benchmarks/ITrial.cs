namespace Radio.Benchmarks;

/// <summary>
/// Sends one random frame, and gives the same noisy copy to a floating-point decoder and to the radio's.
/// </summary>
internal interface ITrial
{
    (bool Reference, bool Radio) Fails(ref SeededRandom random, double snrDb);
}
