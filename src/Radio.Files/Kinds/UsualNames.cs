namespace Radio.Files;

/// <summary>What people call the variables and columns of a recording. Letter case, underscores and a unit do not count.</summary>
internal static class UsualNames
{
    // A smaller rate or frequency is in some other unit, or means something else.
    private const double LowestHertz = 1e5;

    // InputCenter and XDelta are what Keysight's analysers write.
    private static readonly string[] Rates = ["fs", "samplerate", "samprate", "samplingrate"];
    private static readonly string[] Frequencies = ["fc", "centerfrequency", "centerfreq", "inputcenter"];
    private static readonly string[] Intervals = ["xdelta"];
    private static readonly string[] InPhase = ["i", "re", "real", "inphase", "in-phase", "idata"];
    private static readonly string[] Quadrature = ["q", "im", "imag", "imaginary", "quadrature", "qdata"];

    public static bool IsInPhase(string name) => Has(InPhase, name);

    public static bool IsQuadrature(string name) => Has(Quadrature, name);

    /// <summary>Whether a variable of this name says how the samples were taken.</summary>
    public static bool IsSetting(string name) => Has([.. Rates, .. Frequencies, .. Intervals], name);

    /// <summary>The layout with the rate and frequency that these variables give. One that is no number is null.</summary>
    public static RecordingLayout Describe(RecordingLayout layout, IEnumerable<(string Name, double? Value)> variables)
    {
        return layout with
        {
            SampleRate = InHertz(Find(Rates)) ?? InHertz(1 / Find(Intervals)),
            Captures = InHertz(Find(Frequencies)) is double hertz ? [new(0) { Frequency = hertz }] : [],
        };

        double? Find(string[] names) => variables.FirstOrDefault(variable => Has(names, variable.Name)).Value;
    }

    // A unit follows after a blank, as in "I (V)".
    private static bool Has(string[] names, string name) =>
        names.Contains(name.Split(' ')[0].Replace("_", ""), StringComparer.OrdinalIgnoreCase);

    private static double? InHertz(double? value) => value is >= LowestHertz and <= 1e12 ? value : null;
}
