using Radio.Shaping;

// The paper's running example: 168 bits choose 96 amplitudes of 8-ASK.
IShaper shaper = Shapers.Create(new ShaperSpec(ShaperKind.Ess, Ask: 8, Length: 96, Bits: 168));
byte[] bits = new Random(1).GetItems<byte>([0, 1], 1000 * shaper.Bits);

int[] amplitudes = shaper.ShapeBits(bits);
foreach ((int amplitude, int count) in amplitudes.CountBy(amplitude => amplitude).OrderBy(pair => pair.Key))
{
    Console.WriteLine($"Amplitude {amplitude}: {(double)count / amplitudes.Length:0.00}");
}

Console.WriteLine($"Largest energy of a block: {amplitudes.Chunk(shaper.Length).Max(block => block.Sum(a => a * a))}");

bool valid = shaper.TryDeshapeBits(amplitudes, out byte[] recovered);
Console.WriteLine($"The bits came back: {valid && recovered.SequenceEqual(bits)}");
