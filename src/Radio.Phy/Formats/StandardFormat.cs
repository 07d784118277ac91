using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy.Formats;

/// <summary>
/// A format of IEEE 802.11. A table gives its modulations and code rates, and only compatible frames shape it.
/// </summary>
internal abstract class StandardFormat(params (int BitsPerSubcarrier, CodeRate CodeRate)[] rates) : FrameFormat
{
    protected const string NoSuchMode = "The standard has no such mode.";

    public int RateCount => rates.Length;

    public override IEnumerable<ModeSpec> BaseModes =>
        Layouts.SelectMany(layout => Enumerable.Range(0, RateCount).Select(mcs => BaseMode(layout, mcs)));

    /// <summary>
    /// Whether a compatible frame exists even where the interleaver makes a few amplitudes of each symbol depend on others.
    /// </summary>
    protected virtual bool LeavesDependentAmplitudesUnshaped => false;

    public ModeSpec BaseMode(Layout layout, int mcs) =>
        BaseOf(new(this, layout, rates[mcs].BitsPerSubcarrier, rates[mcs].CodeRate));

    /// <summary>The row of the table that has the mode's modulation and code rate, or -1.</summary>
    public int Mcs(in ModeSpec spec) => Array.IndexOf(rates, (spec.BitsPerSubcarrier, spec.CodeRate));

    public override ModeSpec BaseOf(in ModeSpec spec) => new(this, spec.Layout, spec.BitsPerSubcarrier, spec.CodeRate);

    public override string? Objection(in ModeSpec spec)
    {
        if (Mcs(spec) < 0)
        {
            return NoSuchMode;
        }

        return spec.Shaper is null ? null : CarrierObjection(spec);
    }

    public override IEnumerable<ModeSpec> OtherCodes(ModeSpec spec) => spec.Ldpc ? [spec with { Ldpc = false }] : [];

    public override IEnumerable<ModeSpec> Modulations(ModeSpec spec) =>
        rates.Select(rate => spec with { BitsPerSubcarrier = rate.BitsPerSubcarrier, CodeRate = rate.CodeRate });

    public override ModeSpec LastResort(in ModeSpec spec) => spec.Unshaped;

    private string? CarrierObjection(in ModeSpec spec) =>
        spec switch
        {
            { BitsPerSubcarrier: < 4 } => "BPSK and QPSK have no amplitudes to shape.",
            { Ldpc: true } => "A compatible shaped frame needs the convolutional code.",
            _ when !LeavesDependentAmplitudesUnshaped
                    && CodedSymbol.RotationForShaping(spec.Subcarriers, spec.BitsPerSubcarrier, spec.CodeRate) != 0 =>
                $"Behind the interleaver of {spec.Unshaped}, some amplitude bits depend on others, "
                    + "so they cannot all be chosen.",
            { ShapedRate: null } => "A compatible shaped frame needs a rate.",
            _ => null,
        };
}
