using System.Text;
using Microsoft.Build.Utilities;

namespace TableCheck.Build;

/// <summary>A warning as MSBuild is given it. It uses nothing of the engine, so that repeating it does not load that.</summary>
internal sealed class LoggedWarning(string code, string helpLink, string file, int line, int column, string message)
{
    // Half of a surrogate pair in the user's text must not fail the build.
    private static readonly UTF8Encoding Lenient = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: false);

    public static void Save(string path, List<LoggedWarning> warnings)
    {
        using var writer = new BinaryWriter(File.Create(path), Lenient);
        writer.Write(warnings.Count);
        warnings.ForEach(warning => warning.WriteTo(writer));
    }

    public static List<LoggedWarning> Load(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path), Lenient);
        List<LoggedWarning> warnings = [];
        for (var count = reader.ReadInt32(); count > 0; count--)
            warnings.Add(
                new(
                    reader.ReadString(),
                    reader.ReadString(),
                    reader.ReadString(),
                    reader.ReadInt32(),
                    reader.ReadInt32(),
                    reader.ReadString()
                )
            );
        return warnings;
    }

    public void LogTo(TaskLoggingHelper log) => log.LogWarning(null, code, null, helpLink, file, line, column, 0, 0, "{0}", message);

    private void WriteTo(BinaryWriter writer)
    {
        writer.Write(code);
        writer.Write(helpLink);
        writer.Write(file);
        writer.Write(line);
        writer.Write(column);
        writer.Write(message);
    }
}
