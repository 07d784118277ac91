using System.Runtime.InteropServices;

namespace Radio.Native;

/// <summary>The radio_frame of radio_pas.h. It is released, so members may only be added at the end.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CFrame
{
    /// <summary>Its size in release 1.1, on a 64-bit system.</summary>
    public const int FirstSize = 152;

    /// <summary>A caller's size past this is a mistake, and no later release's.</summary>
    public const int LargestSize = 4096;

    public long Sample;
    public long SampleCount;
    public void* Mode;
    public CSpan Psdu;
    public CSpan OnAirPsdu;
    public CSpan ChannelResponse;
    public CSpan Constellation;
    public int FcsOk;
    public int Aggregated;
    public double SnrDb;
    public double CfoHz;
    public double EvmDb;
    public double SfoPpm;
    public double LevelDb;
    public double OffsetHz;
    public double FrequencyHz;
}

[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CSpan
{
    public void* Start;
    public long Length;
}
