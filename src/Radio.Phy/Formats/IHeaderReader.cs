using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>
/// Recognises one kind of frame by the symbols after L-SIG. It runs on the search thread, so it builds no tables.
/// </summary>
internal interface IHeaderReader
{
    /// <summary>
    /// Null for a frame of another kind. It is asked again from the start after <see cref="HeaderOutcome.Incomplete"/>.
    /// </summary>
    HeaderOutcome? ReadHeader(in SignalFields signal);
}
