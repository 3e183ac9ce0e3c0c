using System.Text;
using TableCheck.Metadata;
using TableCheck.Source;

namespace TableCheck.Tool.Editing;

/// <summary>A file of the user's as it was before any edit. It is only written if every byte that no edit touches stays as it is.</summary>
internal sealed class EditableFile
{
    public const string Changed = "has changed since the build";

    private readonly byte[] original;
    private readonly Encoding encoding;
    private readonly byte[] mark;
    private readonly bool isNew;
    private byte[] current;

    /// <param name="path">It need not exist yet.</param>
    /// <param name="started">When the build began that the edits rest on.</param>
    /// <param name="codePage">For a file that does not show its encoding.</param>
    public EditableFile(string path, DateTime started, string? codePage = null)
    {
        isNew = !System.IO.Path.Exists(path);
        (Path, original) = (path, SourceFile.Bytes(path) ?? []);
        (current, encoding, Text) = (original, SourceFile.EncodingOf(original, codePage), SourceFile.Decode(original, codePage));
        mark = original.AsSpan().StartsWith(encoding.GetPreamble()) ? encoding.GetPreamble() : [];
        Obstacle =
            isNew ? null
            : original.Length == 0 ? "cannot be read"
            : IsReadOnly(path) ? "is read-only"
            : File.GetLastWriteTimeUtc(path) is var written && written > started && written <= DateTime.UtcNow ? Changed
            : !Encode(Text).AsSpan().SequenceEqual(original) ? "cannot be decoded and written back byte for byte"
            : null;
    }

    public string Path { get; }

    public string Text { get; }

    /// <summary>Why it must not be edited, completing "the file ..."; null if it may be.</summary>
    public string? Obstacle { get; }

    public bool IsSaved => !current.AsSpan().SequenceEqual(original);

    public bool CanHold(string text) => encoding.GetString(encoding.GetBytes(text)) == text;

    /// <summary>Writes the file whole or not at all. Gives why it could not.</summary>
    public string? Save(string text) => Write(Encode(text));

    public string? Restore() => Write(original);

    // By its own permissions, so that the answer is the same for root.
    private static bool IsReadOnly(string path) =>
        OperatingSystem.IsWindows()
            ? new FileInfo(path).IsReadOnly
            : (File.GetUnixFileMode(path) & (UnixFileMode.UserWrite | UnixFileMode.GroupWrite)) == 0
                || (!Environment.IsPrivilegedProcess && new FileInfo(path).IsReadOnly);

    private byte[] Encode(string text) => [.. mark, .. encoding.GetBytes(text)];

    private void WriteThrough(string temporary, byte[] bytes)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);
        using (var stream = new FileStream(temporary, FileMode.CreateNew))
        {
            stream.Write(bytes);
            stream.Flush(flushToDisk: true);
        }
        if (!File.Exists(Path))
        {
            File.Move(temporary, Path);
            return;
        }
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(temporary, File.GetUnixFileMode(Path));
        File.Replace(temporary, Path, null);
    }

    private string? Write(byte[] bytes)
    {
        if (bytes.AsSpan().SequenceEqual(current))
            return null;
        var temporary = $"{Path}.{Guid.NewGuid():N}.tmp";
        try
        {
            if (!(File.Exists(Path) ? File.ReadAllBytes(Path) : []).AsSpan().SequenceEqual(current))
                return Changed;
            if (isNew && bytes.Length == 0)
                File.Delete(Path);
            else
                WriteThrough(temporary, bytes);
            current = bytes;
            return null;
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
            return $"cannot be written: {exception.Message.Replace(temporary, Path, StringComparison.Ordinal)}";
        }
    }
}
