using System.IO.Enumeration;
using System.Reflection.PortableExecutable;
using TableCheck.Metadata;

namespace TableCheck.Tool.Inputs;

/// <summary>Finds the assemblies in a folder.</summary>
internal static class Folders
{
    public static List<string> Assemblies(string folder, bool recursively)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = recursively };
        var files = new FileSystemEnumerable<string>(Path.GetFullPath(folder), (ref entry) => entry.ToFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && HasAssemblyExtension(entry.FileName),
            // A link can lead back up.
            ShouldRecursePredicate = (ref entry) => (entry.Attributes & FileAttributes.ReparsePoint) == 0,
        };
        return [.. files.Order(StringComparer.Ordinal)];
    }

    /// <summary>False for a native library and a reference assembly. A damaged file is left for the check to refuse.</summary>
    public static bool MayHoldCode(string path)
    {
        try
        {
            using var stream = AssemblyImage.OpenFile(path);
            if (IsElfOrMachO(stream))
                return false;
            stream.Position = 0;
            using var pe = new PEReader(stream);
            if (pe.PEHeaders.IsCoffOnly || !pe.HasMetadata)
                return pe.PEHeaders.IsCoffOnly;
            var reader = AssemblyImage.MetadataOf(pe);
            return !reader.IsAssembly
                || !reader.HasAttribute(
                    reader.GetAssemblyDefinition().GetCustomAttributes(),
                    MetadataNames.CompilerServices,
                    "ReferenceAssemblyAttribute",
                    out _
                );
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return true;
        }
    }

    private static bool HasAssemblyExtension(ReadOnlySpan<char> name) =>
        name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) || name.EndsWith(".exe", StringComparison.OrdinalIgnoreCase);

    private static bool IsElfOrMachO(Stream stream) =>
        stream.Length >= 2 && (stream.ReadByte(), stream.ReadByte()) is (0x7F, 'E') or (0xCF or 0xCE, 0xFA) or (0xCA, 0xFE);
}
