using Microsoft.Extensions.Logging;

namespace Radio.Streaming;

/// <param name="SettingName">The flag or setting that gave the address; every message names it.</param>
/// <param name="SampleRate">Samples a second.</param>
/// <param name="Logger">Takes warnings about a peer's faults.</param>
internal sealed record EndpointContext(string SettingName, double SampleRate, ILogger Logger);
