namespace Radio.Link;

/// <summary>Turns packets into samples on threads of its own. Disposing gives up on a blocked write, and waits for them.</summary>
internal interface ITransmitPipeline : IDisposable
{
    Task Completion { get; }

    /// <summary>A change applies from the next frame.</summary>
    TransmitSettings Settings { get; set; }

    /// <summary>Ends after the frame in hand or, with <paramref name="drain"/>, after the packets that are already waiting.</summary>
    void Stop(bool drain);
}
