namespace Radio.Channels;

/// <summary>
/// Paths by delay and mean power. Only the first may have a line of sight, with the linear Rice factor given.
/// </summary>
internal sealed record DelayProfile(string Name, double[] DelaysNs, double[] PowersDb, double RiceFactor = 0)
{
    /// <summary>Flat Rayleigh and Rician fading, the HiperLAN/2 (ETSI BRAN) models A to E, and TGn B and D.</summary>
    // csharpier-ignore
    public static IReadOnlyList<DelayProfile> All { get; } =
    [
        new("rayleigh", [0], [0]),
        new("rician", [0], [0], RiceFactor: 10),
        new(
            "hiperlan2-a",
            [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 110, 140, 170, 200, 240, 290, 340, 390],
            [0.0, -0.9, -1.7, -2.6, -3.5, -4.3, -5.2, -6.1, -6.9, -7.8, -4.7, -7.3, -9.9, -12.5, -13.7, -18.0, -22.4, -26.7]),
        new(
            "hiperlan2-b",
            [0, 10, 20, 30, 50, 80, 110, 140, 180, 230, 280, 330, 380, 430, 490, 560, 640, 730],
            [-2.6, -3.0, -3.5, -3.9, 0.0, -1.3, -2.6, -3.9, -3.4, -5.6, -7.7, -9.9, -12.1, -14.3, -15.4, -18.4, -20.7, -24.6]),
        new(
            "hiperlan2-c",
            [0, 10, 20, 30, 50, 80, 110, 140, 180, 230, 280, 330, 400, 490, 600, 730, 880, 1050],
            [-3.3, -3.6, -3.9, -4.2, 0.0, -0.9, -1.7, -2.6, -1.5, -3.0, -4.4, -5.9, -5.3, -7.9, -9.4, -13.2, -16.3, -21.2]),
        new(
            "hiperlan2-d",
            [0, 10, 20, 30, 50, 80, 110, 140, 180, 230, 280, 330, 400, 490, 600, 730, 880, 1050],
            [0.0, -10.0, -10.3, -10.6, -6.4, -7.2, -8.1, -9.0, -7.9, -9.4, -10.8, -12.3, -11.7, -14.3, -15.8, -19.6, -22.7, -27.6],
            RiceFactor: 10),
        new(
            "hiperlan2-e",
            [0, 10, 20, 40, 70, 100, 140, 190, 240, 320, 430, 560, 710, 880, 1070, 1280, 1510, 1760],
            [-4.9, -5.1, -5.2, -0.8, -1.3, -1.9, -0.3, -1.2, -2.1, 0.0, -1.9, -2.8, -5.4, -7.3, -10.6, -13.4, -17.4, -20.9]),

        // IEEE 802.11-03/940r4, appendix C, without a line of sight.
        OfClusters(
            "tgn-b",
            [0, 10, 20, 30, 40, 50, 60, 70, 80],
            (0, [0, -5.4, -10.8, -16.2, -21.7]),
            (2, [-3.2, -6.3, -9.4, -12.5, -15.6, -18.7, -21.8])),
        OfClusters(
            "tgn-d",
            [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 110, 140, 170, 200, 240, 290, 340, 390],
            (0, [0, -0.9, -1.7, -2.6, -3.5, -4.3, -5.2, -6.1, -6.9, -7.8, -9.0, -11.1, -13.7, -16.3, -19.3, -23.2]),
            (10, [-6.6, -9.5, -12.1, -14.7, -17.4, -21.9, -25.5]),
            (14, [-18.8, -23.2, -25.2, -26.7])),
    ];

    // With one antenna at each end, the clusters that share a delay are one Rayleigh path of their summed power.
    private static DelayProfile OfClusters(
        string name,
        double[] delaysNs,
        params (int FirstPath, double[] PowersDb)[] clusters
    )
    {
        double[] powers = new double[delaysNs.Length];
        foreach ((int firstPath, double[] powersDb) in clusters)
        {
            for (int i = 0; i < powersDb.Length; i++)
            {
                powers[firstPath + i] += Decibels.ToPower(powersDb[i]);
            }
        }

        return new(name, delaysNs, [.. powers.Select(Decibels.FromPower)]);
    }
}
