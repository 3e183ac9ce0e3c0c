using System.IO.Enumeration;
using System.Reflection.PortableExecutable;
using TableCheck.Metadata;

namespace TableCheck.Tool;

/// <summary>Finds the assemblies in a folder.</summary>
internal static class Folders
{
    public static List<string> Assemblies(string folder, bool recursively)
    {
        var files = new FileSystemEnumerable<string>(Path.GetFullPath(folder), (ref entry) =>
            entry.ToFullPath(), new() { RecurseSubdirectories = recursively })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory
                && (entry.FileName.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
                    || entry.FileName.EndsWith(".exe", StringComparison.OrdinalIgnoreCase)),
            // A link can lead back up.
            ShouldRecursePredicate = (ref entry) => (entry.Attributes & FileAttributes.ReparsePoint) == 0,
        };
        return [.. files.Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// False for a native library and for a reference assembly. A damaged file may hold code, so it is left for the check to
    /// refuse.
    /// </summary>
    public static bool MayHoldCode(string path)
    {
        try
        {
            using var stream = AssemblyImage.OpenFile(path);
            if (stream.Length >= 2 && (stream.ReadByte(), stream.ReadByte()) is (0x7F, 'E') or (0xCF or 0xCE, 0xFA) or (0xCA, 0xFE))
                return false;
            stream.Position = 0;
            using var pe = new PEReader(stream);
            if (pe.PEHeaders.IsCoffOnly || !pe.HasMetadata)
                return pe.PEHeaders.IsCoffOnly;
            var reader = AssemblyImage.MetadataOf(pe);
            return !reader.IsAssembly
                || !reader.HasAttribute(reader.GetAssemblyDefinition().GetCustomAttributes(),
                    "System.Runtime.CompilerServices.ReferenceAssemblyAttribute", out _);
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return true;
        }
    }
}
