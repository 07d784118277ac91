using Microsoft.Win32.SafeHandles;

namespace Radio.Files;

/// <summary>Opens the files that users name, where - is a standard stream. Streams are unbuffered.</summary>
internal static class UserFiles
{
    public const string StandardStream = "-";

    /// <summary><paramref name="what"/> names the file in errors: "recording", "capture".</summary>
    public static Stream OpenRead(string path, string what)
    {
        if (path == StandardStream)
        {
            return Console.OpenStandardInput();
        }

        RefuseFolder(path, what);
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"The {what} '{path}' does not exist.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot read the {what} '{path}': {error.Message}", error);
        }
    }

    /// <summary>Starts a new file. One that is there already is kept as NAME.~1~, NAME.~2~ and so on, with a warning.</summary>
    public static Stream Create(string path, string what, Action<string> warn)
    {
        if (path == StandardStream)
        {
            return OpenStandardOutput();
        }

        CheckWritable(path, what);
        try
        {
            // Pipes and devices have no length, and are written as they are.
            if (Target(path) is { Exists: true, Length: > 0 } earlier)
            {
                string backup = Enumerable
                    .Range(1, int.MaxValue)
                    .Select(number => $"{earlier.FullName}.~{number}~")
                    .First(name => !Path.Exists(name));
                File.Move(earlier.FullName, backup);
                warn($"'{path}' was there already. The earlier file is now '{Path.GetFileName(backup)}'.");
            }

            return new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"Cannot write the {what} '{path}': {error.Message}", error);
        }
    }

    /// <summary>Whether the path is a file with something in it. Pipes and devices have no length.</summary>
    public static bool HoldsData(string path) =>
        path != StandardStream && Target(path) is { Exists: true, Length: > 0 };

    /// <summary>Finds the mistakes in an output path that show without touching it.</summary>
    public static void CheckWritable(string path, string what)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new BadInputException($"The {what} needs a file name.");
        }

        RefuseFolder(path, what);
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new BadInputException($"Cannot write the {what} '{path}': its folder does not exist.");
        }
    }

    /// <summary>Whether a write failed because the pipe's reader has left (EPIPE).</summary>
    public static bool IsClosedPipe(Exception error) => error is IOException { HResult: 32 };

    /// <summary>Unlike the console's own stream, this one reports a closed pipe.</summary>
    public static Stream OpenStandardOutput()
    {
        if (!OperatingSystem.IsWindows())
        {
            var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!direct.CanSeek)
            {
                return direct;
            }

            direct.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    private static FileInfo Target(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
    }

    private static void RefuseFolder(string path, string what)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"The {what} '{path}' is a folder, not a file.");
        }
    }
}
