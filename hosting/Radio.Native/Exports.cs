using System.Runtime.InteropServices;

namespace Radio.Native;

/// <summary>The functions of radio_pas.h, which states their contracts. No exception may leave one.</summary>
internal static unsafe class Exports
{
    private static readonly byte[] Release = CText.Pin(typeof(Exports).Assembly.GetName().Version!.ToString(3));

    [ThreadStatic]
    private static byte[]? description;

    [UnmanagedCallersOnly(EntryPoint = "radio_version")]
    public static byte* Version() => CText.Address(Release);

    [UnmanagedCallersOnly(EntryPoint = "radio_error")]
    public static byte* Error() => Failures.Latest;

    [UnmanagedCallersOnly(EntryPoint = "radio_open")]
    public static long Open(byte* kind, byte* options) =>
        Failures.Catch(() => Handles.Open(CText.Read(kind) ?? "", CText.Read(options) ?? "{}"));

    [UnmanagedCallersOnly(EntryPoint = "radio_describe")]
    public static byte* Describe(long handle)
    {
        long length = Failures.Catch(() =>
        {
            description = CText.Pin(Handles.Get<INativeObject>(handle, "object").Describe());
            return description.Length;
        });
        return length < 0 ? null : CText.Address(description!);
    }

    [UnmanagedCallersOnly(EntryPoint = "radio_close")]
    public static long Close(long handle) =>
        Failures.Catch(() =>
        {
            Handles.Close(handle);
            return 0;
        });

    [UnmanagedCallersOnly(EntryPoint = "radio_shape")]
    public static long Shape(long shaper, byte* bits, long count, int* amplitudes, long room) =>
        Failures.Catch(() =>
        {
            BatchShaper batch = Handles.Get<BatchShaper>(shaper, "shaper");
            long length = batch.BlocksOfBits(CArrays.Count(count, "bits")) * (long)batch.Length;
            if (amplitudes is not null)
            {
                batch.Shape(CArrays.Input(bits, count, "bits"), CArrays.Output(amplitudes, room, length, "amplitudes"));
            }

            return length;
        });

    [UnmanagedCallersOnly(EntryPoint = "radio_deshape")]
    public static long Deshape(long shaper, int* amplitudes, long count, byte* bits, long room, byte* inCodebook) =>
        Failures.Catch(() =>
        {
            BatchShaper batch = Handles.Get<BatchShaper>(shaper, "shaper");
            int blocks = batch.BlocksOfAmplitudes(CArrays.Count(count, "amplitudes"));
            long length = blocks * (long)batch.Bits;
            if (bits is not null)
            {
                batch.Deshape(
                    CArrays.Input(amplitudes, count, "amplitudes"),
                    CArrays.Output(bits, room, length, "bits"),
                    inCodebook is null ? [] : new Span<byte>(inCodebook, blocks)
                );
            }

            return length;
        });

    [UnmanagedCallersOnly(EntryPoint = "radio_transmit")]
    public static long Transmit(long transmitter, byte* psdu, long length, Iq* samples, long room) =>
        Failures.Catch(() =>
        {
            ModeTransmitter sender = Handles.Get<ModeTransmitter>(transmitter, "transmitter");
            int count = sender.SampleCount(CArrays.Count(length, "bytes"));
            if (samples is not null)
            {
                sender.Transmit(CArrays.Input(psdu, length, "bytes"), CArrays.Output(samples, room, count, "samples"));
            }

            return count;
        });

    [UnmanagedCallersOnly(EntryPoint = "radio_receive")]
    public static long Receive(long receiver, Iq* samples, long count) =>
        Failures.Catch(() => ReceiverOf(receiver).Push(CArrays.Input(samples, count, "samples")));

    [UnmanagedCallersOnly(EntryPoint = "radio_skip")]
    public static long Skip(long receiver, long lost) => Failures.Catch(() => ReceiverOf(receiver).Skip(lost));

    [UnmanagedCallersOnly(EntryPoint = "radio_flush")]
    public static long Flush(long receiver) => Failures.Catch(() => ReceiverOf(receiver).Flush());

    [UnmanagedCallersOnly(EntryPoint = "radio_next_frame")]
    public static long NextFrame(long receiver, byte* frame, long size) =>
        Failures.Catch(() =>
        {
            if (frame is null || size is < CFrame.FirstSize or > CFrame.LargestSize)
            {
                throw new BadInputException("Pass the address of a radio_frame, and sizeof(radio_frame) as the size.");
            }

            if (!ReceiverOf(receiver).TryTake(out CFrame next))
            {
                return 0;
            }

            // The caller's header may be older or newer than this library. Members unknown here become zeros.
            var theirs = new Span<byte>(frame, (int)size);
            theirs.Clear();
            new ReadOnlySpan<byte>(&next, Math.Min(sizeof(CFrame), theirs.Length)).CopyTo(theirs);
            return 1;
        });

    private static QueuedReceiver ReceiverOf(long handle) => Handles.Get<QueuedReceiver>(handle, "receiver");
}
