using System.Runtime.InteropServices;

namespace Radio.Phy.Tests.Air;

/// <summary>Another transmitter's signal, with the PSDUs it holds in lower-case hex.</summary>
internal sealed record Recording(string Name, Iq[] Samples, string[] Psdus)
{
    public double SampleRate =>
        Name.Split('_', '-')[0] switch
        {
            "ht40" or "vht40" => 40e6,
            "vht80" => 80e6,
            _ => 20e6,
        };

    public static Recording[] In(string folder) =>
        [.. Directory.GetFiles(SharedMaterial.PathOf("signals", folder), "*.psdu.txt").Order().Select(Load)];

    private static Recording Load(string list)
    {
        string stem = list[..^".psdu.txt".Length];
        Iq[] samples = File.Exists(stem + ".cf32")
            ? MemoryMarshal.Cast<byte, Iq>(File.ReadAllBytes(stem + ".cf32")).ToArray()
            :
            [
                .. MemoryMarshal
                    .Cast<byte, short>(File.ReadAllBytes(stem + ".cs16"))
                    .ToArray()
                    .Chunk(2)
                    .Select(pair => new Iq(pair[0], pair[1])),
            ];
        return new(Path.GetFileName(stem), samples, File.ReadAllLines(list));
    }
}
