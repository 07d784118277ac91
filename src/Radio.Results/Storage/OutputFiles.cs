using System.Globalization;
using System.Text;

namespace Radio.Results;

/// <summary>Folders and whole files of results.</summary>
internal static class OutputFiles
{
    /// <summary>Holds the folders of runs that were given none.</summary>
    public const string UsualParent = "results";

    /// <summary>Makes the folder that the user named, or else a new one under <see cref="UsualParent"/>.</summary>
    public static string GivenOrNewFolder(string? given, string prefix) =>
        given is null ? NewFolder(UsualParent, prefix) : MakeFolder(given);

    /// <summary>Makes a folder such as results/experiment-20260131-142500 that no other run has.</summary>
    public static string NewFolder(string parent, string prefix)
    {
        string stem = Path.Combine(
            parent,
            string.Create(CultureInfo.InvariantCulture, $"{prefix}-{DateTime.Now:yyyyMMdd-HHmmss}")
        );
        MakeFolder(parent);
        for (int attempt = 1; ; attempt++)
        {
            // Creating a folder succeeds when it exists, so a file that only one run can create guards the look and the leap.
            string folder = attempt == 1 ? stem : $"{stem}-{attempt}";
            using FileStream? claim = TryClaim(folder + ".claim");
            if (claim is not null && !Path.Exists(folder))
            {
                return MakeFolder(folder);
            }
        }
    }

    public static string MakeFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"Cannot make the folder '{folder}': {(File.Exists(folder) ? "a file has that name." : error.Message)}",
                error
            );
        }
    }

    /// <summary>Refuses a folder that already holds one of the files about to be written.</summary>
    public static void RefuseExisting(string folder, IEnumerable<string> names)
    {
        if (names.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is string taken)
        {
            throw new BadInputException(
                $"'{taken}' already exists, and results are never overwritten. Choose another folder with --out."
            );
        }
    }

    public static void Replace(string path, string text) => Replace(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a file whole or not at all, in place of any earlier one.</summary>
    public static void Replace(string path, byte[] bytes)
    {
        string draft = $"{path}.{Environment.ProcessId}.part";
        try
        {
            File.WriteAllBytes(draft, bytes);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new RunFailedException($"Cannot write '{path}': {Cause(error)}.", error);
        }
    }

    /// <summary>Why a write failed, without the path that .NET appends and without a full stop.</summary>
    public static string Cause(Exception error) => error.Message.Split(" : ")[0].TrimEnd('.');

    private static FileStream? TryClaim(string path)
    {
        try
        {
            return new(
                path,
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.ReadWrite,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException) when (File.Exists(path) || Directory.Exists(Path.ChangeExtension(path, null)))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"Cannot make a folder in '{Path.GetDirectoryName(path)}': {error.Message} Name another with --out.",
                error
            );
        }
    }
}
