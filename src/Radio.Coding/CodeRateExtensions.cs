namespace Radio.Coding;

internal static class CodeRateExtensions
{
    public static int Numerator(this CodeRate rate) =>
        rate switch
        {
            CodeRate.Half => 1,
            CodeRate.TwoThirds => 2,
            CodeRate.ThreeQuarters => 3,
            CodeRate.FiveSixths => 5,
            _ => throw new ArgumentOutOfRangeException(nameof(rate)),
        };

    public static int Denominator(this CodeRate rate) => rate.Numerator() + 1;

    public static CodeRate Validate(this CodeRate rate) =>
        Enum.IsDefined(rate) ? rate : throw new BadInputException($"There is no code rate of value {(int)rate}.");

    public static string Text(this CodeRate rate) => $"{rate.Numerator()}/{rate.Denominator()}";
}
