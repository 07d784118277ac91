using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Radio.Streaming;
using static Radio.Soapy.SoapyLibrary;
using static Radio.Soapy.SoapyNative;

namespace Radio.Soapy;

/// <summary>A receive or transmit stream. Whatever the format on the way, samples here have a full scale of 1.</summary>
internal sealed unsafe class SoapyStream : SafeHandleZeroOrMinusOneIsInvalid
{
    private const int LargestMtu = 1 << 22;
    private readonly SoapyDevice owner;
    private readonly nint device;
    private readonly SampleFormat format;
    private readonly float usedRange;
    private readonly byte[] stored;
    private readonly Iq[] scaled;
    private readonly DirectReader? direct;

    /// <param name="owner">The device, which is held open until the stream is closed.</param>
    /// <param name="channel">The channel.</param>
    /// <param name="format">The format asked of the driver.</param>
    /// <param name="usedRange">The device's full scale as a fraction of the format's: 1/16 for 12 bits in 16.</param>
    /// <param name="arguments">The driver's stream arguments.</param>
    public SoapyStream(SoapyDevice owner, SoapyChannel channel, SampleFormat format, float usedRange, string arguments)
        : base(ownsHandle: true)
    {
        (this.owner, device, this.format, this.usedRange) = (owner, owner.DangerousGetHandle(), format, usedRange);
        Direction direction = channel.Direction;
        Kwargs parsed = SoapySDRKwargs_fromString(arguments);
        string formatName = format.ToString().ToUpperInvariant();
        nint stream = SoapySDRDevice_setupStream(owner, direction, formatName, channel.Index, channelCount: 1, &parsed);
        SoapySDRKwargs_clear(&parsed);
        if (stream == 0)
        {
            throw LastError(StreamCode.Ok);
        }

        bool held = false;
        owner.DangerousAddRef(ref held);
        SetHandle(stream);

        // A driver that fails here returns all ones.
        Mtu = SoapySDRDevice_getStreamMTU(device, this) is > 0 and <= LargestMtu and var mtu ? (int)mtu : 1024;
        stored = new byte[format.IsFloat ? 0 : Mtu * format.BytesPerSample];
        scaled = new Iq[format.IsFloat || direction == Direction.Receive ? 0 : Mtu];
        direct = direction == Direction.Receive && owner.Traits.ReadsDirectly ? new DirectReader(device, this) : null;
    }

    /// <summary>The most samples that one call moves.</summary>
    public int Mtu { get; }

    public bool IsActive { get; private set; }

    public void Activate()
    {
        if (!IsActive)
        {
            ThrowIfFailed(SoapySDRDevice_activateStream(device, this, StreamMarks.None, 0, 0));
            IsActive = true;
        }
    }

    /// <summary>A failure is passed over: it means that the device has gone, and the next call will say so.</summary>
    public void Deactivate()
    {
        if (IsActive)
        {
            IsActive = false;
            direct?.Discard();
            _ = SoapySDRDevice_deactivateStream(device, handle, StreamMarks.None, 0);
        }
    }

    /// <summary>Returns a count, perhaps short, or a routine <see cref="StreamCode"/>. A stream error is thrown.</summary>
    public int Read(Span<Iq> samples, TimeSpan timeout, out StreamMarks marks, out long timeNs)
    {
        (marks, timeNs) = (StreamMarks.None, 0);
        samples = samples[..Math.Min(samples.Length, Mtu)];
        if (direct is not null)
        {
            return Routine(direct.Read(samples, Microseconds(timeout)), samples.Length);
        }

        int result;
        fixed (void* start = format.IsFloat ? MemoryMarshal.AsBytes(samples) : stored)
        {
            void* buffer = start;
            result = Routine(
                SoapySDRDevice_readStream(
                    device,
                    this,
                    &buffer,
                    (nuint)samples.Length,
                    ref marks,
                    ref timeNs,
                    Microseconds(timeout)
                ),
                samples.Length
            );
        }

        if (result > 0 && !format.IsFloat)
        {
            Span<float> values = Iq.AsFloats(samples[..result]);
            format.Decode(stored, samples[..result]);
            TensorPrimitives.Multiply(values, 1 / usedRange, values);
        }

        return result;
    }

    /// <summary>Offers at most <see cref="Mtu"/> samples, and returns as <see cref="Read"/> does.</summary>
    public int Write(ReadOnlySpan<Iq> samples, StreamMarks marks, long timeNs, TimeSpan timeout)
    {
        if (!format.IsFloat)
        {
            TensorPrimitives.Multiply(Iq.AsFloats(samples), usedRange, Iq.AsFloats(scaled.AsSpan()));
            format.Encode(scaled.AsSpan(0, samples.Length), stored);
        }

        fixed (void* start = format.IsFloat ? MemoryMarshal.AsBytes(samples) : stored)
        {
            void* buffer = start;
            return Routine(
                SoapySDRDevice_writeStream(
                    device,
                    this,
                    &buffer,
                    (nuint)samples.Length,
                    ref marks,
                    timeNs,
                    Microseconds(timeout)
                ),
                samples.Length
            );
        }
    }

    /// <summary>The next event of a transmit stream, without waiting.</summary>
    public StreamCode ReadStatus(out StreamMarks marks)
    {
        (nuint channels, long timeNs, marks) = (0, 0, StreamMarks.None);
        return SoapySDRDevice_readStreamStatus(device, this, ref channels, ref marks, ref timeNs, default);
    }

    protected override bool ReleaseHandle()
    {
        Deactivate();
        bool closed = SoapySDRDevice_closeStream(device, handle) == 0;
        owner.DangerousRelease();
        return closed;
    }

    private static CLong Microseconds(TimeSpan timeout) => new((int)timeout.TotalMicroseconds);

    private static int Routine(int result, int offered) =>
        (StreamCode)result is StreamCode.StreamError or StreamCode.NotSupported or < StreamCode.Underflow
            ? throw LastError((StreamCode)result)
        : result > offered ? throw new SoapyException($"the driver claims to have moved {result} samples of {offered}")
        : result;
}
