using System.Runtime.InteropServices;

namespace Radio.Soapy;

// The stream calls.
internal static unsafe partial class SoapyNative
{
    [LibraryImport(Library)]
    public static partial nint SoapySDRDevice_getNativeStreamFormat(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out double fullScale
    );

    [LibraryImport(Library)]
    public static partial ArgInfo* SoapySDRDevice_getStreamArgsInfo(
        SoapyDevice device,
        Direction direction,
        nuint channel,
        out nuint length
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint SoapySDRDevice_setupStream(
        SoapyDevice device,
        Direction direction,
        string format,
        in nuint channels,
        nuint channelCount,
        Kwargs* arguments
    );

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_closeStream(nint device, nint stream);

    [LibraryImport(Library)]
    public static partial nuint SoapySDRDevice_getStreamMTU(nint device, SoapyStream stream);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_activateStream(
        nint device,
        SoapyStream stream,
        StreamMarks flags,
        long timeNs,
        nuint count
    );

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_deactivateStream(nint device, nint stream, StreamMarks flags, long timeNs);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_readStream(
        nint device,
        SoapyStream stream,
        void** buffers,
        nuint count,
        ref StreamMarks flags,
        ref long timeNs,
        CLong timeoutUs
    );

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_acquireReadBuffer(
        nint device,
        SoapyStream stream,
        out nuint slot,
        void** buffers,
        ref StreamMarks flags,
        ref long timeNs,
        CLong timeoutUs
    );

    [LibraryImport(Library)]
    public static partial void SoapySDRDevice_releaseReadBuffer(nint device, SoapyStream stream, nuint slot);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_writeStream(
        nint device,
        SoapyStream stream,
        void** buffers,
        nuint count,
        ref StreamMarks flags,
        long timeNs,
        CLong timeoutUs
    );

    [LibraryImport(Library)]
    public static partial StreamCode SoapySDRDevice_readStreamStatus(
        nint device,
        SoapyStream stream,
        ref nuint channels,
        ref StreamMarks flags,
        ref long timeNs,
        CLong timeoutUs
    );
}
