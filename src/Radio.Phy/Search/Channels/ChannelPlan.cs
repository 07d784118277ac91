using Radio.Phy.Formats;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <param name="Band">Where the channel lies.</param>
/// <param name="OnCall">Whether it is searched only when a wider one sees something that is not its own.</param>
internal readonly record struct PlannedChannel(Band Band, bool OnCall);

/// <summary>Lists the channels that a receiver searches: those asked for, and the parts of the wide ones.</summary>
internal static class ChannelPlan
{
    // Wi-Fi centres are multiples of 5 MHz, except at 2.4 GHz: there they count from 2407 MHz, and one lies apart.
    private const double Raster = 5e6;
    private const double LowBandOrigin = 2407e6;
    private const double Channel14 = 2484e6;

    /// <summary>The widest first, since a channel waits for what those around it make of a frame.</summary>
    /// <exception cref="BadInputException">A channel does not fit the samples.</exception>
    public static PlannedChannel[] Of(ReceiverOptions options)
    {
        Band[] asked = [.. Asked(options)];
        IEnumerable<PlannedChannel> parts =
            from band in asked
            from width in FrameFormats.ChannelWidths
            where width >= Timing.SampleRate && width < band.Width
            from part in band.Parts(width)
            select new PlannedChannel(part, OnCall: options.Bandwidth is not null);

        var plan = new List<PlannedChannel>();
        foreach (PlannedChannel channel in asked.Select(band => new PlannedChannel(band, OnCall: false)).Concat(parts))
        {
            if (!plan.Exists(other => other.Band.IsSameAs(channel.Band)))
            {
                plan.Add(channel);
            }
        }

        return [.. plan.OrderByDescending(channel => channel.Band.Width)];
    }

    private static IEnumerable<Band> Asked(ReceiverOptions options)
    {
        options.CheckChannels();
        List<Band> bands = [.. options.Offsets.SelectMany(At)];
        if (options.AllChannels)
        {
            double[] widths = options.Bandwidths(offset: 0);
            bands.AddRange(
                from offset in Centres(options.Frequency, options.SampleRate / 2)
                from width in widths
                where options.Holds(width, offset)
                select new Band(offset, width)
            );
        }

        return bands.Count > 0 ? bands : At(0);

        IEnumerable<Band> At(double offset) => options.Bandwidths(offset).Select(width => new Band(offset, width));
    }

    // As offsets. Away from the Wi-Fi bands, or with no frequency, the raster goes through the samples' centre.
    private static IEnumerable<double> Centres(double? frequency, double reach)
    {
        double origin = frequency switch
        {
            >= 2.3e9 and <= 2.6e9 => LowBandOrigin - frequency.Value,
            >= 4.8e9 and <= 7.2e9 => -frequency.Value,
            _ => 0,
        };
        double nearest = Math.IEEERemainder(origin, Raster);
        int steps = (int)(reach / Raster) + 1;
        IEnumerable<double> centres = Enumerable.Range(-steps, 2 * steps + 1).Select(step => nearest + step * Raster);
        return frequency is double centre ? centres.Append(Channel14 - centre) : centres;
    }
}
