using System.Numerics.Tensors;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// Keeps the stored bytes of a recording's start and of its loudest stretch, in one pass and in bounded memory. The
/// format may be the mistake, so each likely format has a loudest stretch of its own.
/// </summary>
internal sealed class Excerpts
{
    // Loudness is judged from 48 bytes of every 768. Every sample size divides 48.
    private const int ProbeBytes = 48;
    private const int ProbeSpacing = 16 * ProbeBytes;
    private const int ProbesInGroup = 20;
    private const int ProbesInChunk = 64 * ProbesInGroup;
    private const int ChunkBytes = ProbesInChunk * ProbeSpacing;

    // The loudest chunk, one before it and two after, so that a frame which touches it is whole.
    private const int ChunksKept = 4;
    private const int ChunksAfter = 2;

    // Less than this is the scatter of noise, and the earlier stretch stays.
    private const float Louder = 1.25f;

    private static readonly SampleFormat[] Likely =
    [
        .. SampleFormat.Raw,
        SampleFormat.Cf32 with
        {
            BigEndian = true,
        },
        SampleFormat.Cs16 with
        {
            BigEndian = true,
        },
    ];

    private readonly Dictionary<SampleFormat, Loudest> loudest;
    private readonly byte[] recent = new byte[ChunksKept * ChunkBytes];
    private readonly byte[] probes = new byte[ProbesInChunk * ProbeBytes];
    private readonly Iq[] probed = new Iq[ProbesInChunk * ProbeBytes / 2];
    private byte[]? start;
    private long total;

    /// <param name="formats">Those that the recording is read in, or says that it has.</param>
    /// <param name="guess">Whether the usual formats may be right too.</param>
    public Excerpts(IEnumerable<SampleFormat> formats, bool guess)
    {
        Formats = [.. formats.Concat(guess ? Likely : []).Distinct()];
        loudest = Formats.ToDictionary(format => format, _ => new Loudest());
    }

    public IReadOnlyList<SampleFormat> Formats { get; }

    public void Add(ReadOnlySpan<byte> stored)
    {
        while (!stored.IsEmpty)
        {
            int count = Math.Min(stored.Length, ChunkBytes - (int)(total % ChunkBytes));
            stored[..count].CopyTo(recent.AsSpan((int)(total % recent.Length)));
            stored = stored[count..];
            total += count;
            if (total % ChunkBytes == 0)
            {
                Judge(total / ChunkBytes - 1, ChunkBytes);
            }
        }
    }

    /// <summary>After the last <see cref="Add"/>: the loudest stretch, and then the start unless it is the same.</summary>
    public Iq[][] In(SampleFormat format)
    {
        if (total % ChunkBytes != 0)
        {
            Judge(total / ChunkBytes, (int)(total % ChunkBytes));
        }

        Loudest best = loudest[format];
        byte[] first = start ?? Recent();
        byte[] loud = best.Chunk < ChunksKept - ChunksAfter ? first : best.Kept ?? Recent();
        return [.. new[] { loud, first }.Distinct().Select(bytes => Decode(bytes, format))];
    }

    private static Iq[] Decode(byte[] bytes, SampleFormat format)
    {
        var samples = new Iq[bytes.Length / format.BytesPerSample];
        format.Decode(bytes, samples);
        return samples;
    }

    private void Judge(long chunk, int length)
    {
        ReadOnlySpan<byte> bytes = recent.AsSpan((int)(chunk % ChunksKept) * ChunkBytes, length);
        int count = length / ProbeSpacing;
        for (int probe = 0; probe < count; probe++)
        {
            bytes.Slice(probe * ProbeSpacing, ProbeBytes).CopyTo(probes.AsSpan(probe * ProbeBytes));
        }

        start ??= total == recent.Length ? Recent() : null;
        byte[]? stretch = null;
        foreach ((SampleFormat format, Loudest best) in loudest)
        {
            float energy = PeakEnergy(format, count);
            if (energy > Louder * best.Energy)
            {
                (best.Energy, best.Chunk, best.Kept) = (energy, chunk, null);
            }
            else if (length == ChunkBytes && chunk == best.Chunk + ChunksAfter)
            {
                best.Kept = stretch ??= Recent();
            }
        }
    }

    private float PeakEnergy(SampleFormat format, int probeCount)
    {
        Span<Iq> samples = probed.AsSpan(0, probeCount * ProbeBytes / format.BytesPerSample);
        format.Decode(probes, samples);
        int group = ProbesInGroup * ProbeBytes / format.BytesPerSample;
        float peak = 0;
        for (int first = 0; first < samples.Length; first += group)
        {
            float energy = TensorPrimitives.SumOfSquares(
                Iq.AsFloats(samples[first..Math.Min(first + group, samples.Length)])
            );
            peak = float.IsFinite(energy) ? Math.Max(peak, energy) : peak;
        }

        return peak;
    }

    private byte[] Recent()
    {
        int oldest = (int)(total % recent.Length);
        return total < recent.Length ? recent[..oldest] : [.. recent.AsSpan(oldest), .. recent.AsSpan(0, oldest)];
    }

    private sealed class Loudest
    {
        public float Energy { get; set; }

        public long Chunk { get; set; }

        public byte[]? Kept { get; set; }
    }
}
