using System.Runtime.InteropServices;
using Radio.Streaming;
using static Radio.Soapy.SoapyNative;

namespace Radio.Soapy;

/// <summary>
/// Takes whole buffers from SoapyHackRF, whose ordinary read holds on to a buffer between calls. A buffer that is held when
/// the stream restarts makes the driver replay its ring for ever. One that is held when the next arrives makes it skip a
/// place in the ring, and later hand out what lay there from the lap before.
/// </summary>
internal sealed unsafe class DirectReader(nint device, SoapyStream stream)
{
    // Written over each buffer that has been read. No receiver gives these 16 bytes.
    private static ReadOnlySpan<byte> ReadMark => "read by us once."u8;

    private readonly byte[] block = new byte[stream.Mtu * SampleFormat.Cs8.BytesPerSample];
    private int used;
    private int length;

    public void Discard() => used = length = 0;

    /// <summary>Returns a count or a <see cref="StreamCode"/>. A stale buffer stands for a lost one, and is corruption.</summary>
    public int Read(Span<Iq> samples, CLong timeoutUs)
    {
        if (used == length && Fetch(timeoutUs) is <= 0 and int code)
        {
            return code;
        }

        int count = Math.Min(samples.Length, length - used);
        SampleFormat.Cs8.Decode(block.AsSpan(used * SampleFormat.Cs8.BytesPerSample), samples[..count]);
        used += count;
        return count;
    }

    private int Fetch(CLong timeoutUs)
    {
        (StreamMarks marks, long timeNs) = (StreamMarks.None, 0);
        void* memory;
        int count = SoapySDRDevice_acquireReadBuffer(
            device,
            stream,
            out nuint slot,
            &memory,
            ref marks,
            ref timeNs,
            timeoutUs
        );
        if (count <= 0)
        {
            return count;
        }

        // Given back before it is copied. The driver gets round to it again only when its whole ring is full.
        SoapySDRDevice_releaseReadBuffer(device, stream, slot);
        var buffer = new Span<byte>(memory, count * SampleFormat.Cs8.BytesPerSample);
        if (buffer.StartsWith(ReadMark))
        {
            return (int)StreamCode.Corruption;
        }

        buffer.CopyTo(block);
        ReadMark.CopyTo(buffer);
        (used, length) = (0, count);
        return count;
    }
}
