using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Runtime.CompilerServices;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>An instruction of a method.</summary>
internal sealed record CodePoint(MethodDef Method, int At);

/// <summary>An instruction that names a field or method.</summary>
internal sealed record Usage(MethodDef Method, ILOpCode Op, int At)
{
    public bool LoadsField => Op is ILOpCode.Ldfld or ILOpCode.Ldsfld;

    public bool StoresField => Op is ILOpCode.Stfld or ILOpCode.Stsfld;

    public bool IsCall => Op is ILOpCode.Call or ILOpCode.Callvirt or ILOpCode.Newobj;

    public bool MakesDelegate => Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn;
}

/// <summary>Who names each field and method, so that no stage need decode a method for nothing. The scan fills it.</summary>
internal sealed class UsageIndex
{
    private const int LatestLoadOfGetter = 4;

    private readonly AssemblyImage image;
    private readonly TokenTable<Link> latest;
    private readonly Pages<Entry> entries;

    public UsageIndex(AssemblyImage image)
    {
        (this.image, latest, entries) = (image, new(image), new(image.Arena));
        // The link zero ends every chain.
        entries.Add();
    }

    /// <summary>The number of the usage that was added last.</summary>
    public int Latest => entries.Count - 1;

    public Usage UsageAt(int number)
    {
        ref var entry = ref entries[number];
        return new(image.Method(MetadataTokens.MethodDefinitionHandle(entry.Method)), entry.Op, entry.At);
    }

    public List<Usage> Of(FieldDef field) => Collect(latest[field.Token].Index);

    public List<Usage> Of(MethodDef method) => Collect(latest[method.Token].Index);

    public List<Usage> CallsOf(MethodDef method) => Of(method).FindAll(usage => usage.IsCall);

    /// <summary>The instructions that store in a field, or take its address.</summary>
    public List<Usage> BesidesLoads(FieldDef field) => Collect(latest[field.Token].Index, withLoads: false);

    /// <summary>The usages of a field, except those that load an array from it only to load one of its rows.</summary>
    public List<Usage> BesidesRowLoads(FieldDef field) => Collect(latest[field.Token].Index, withRowLoads: false);

    /// <summary>The accessors of a field's own type that begin by loading it, as one that only hands it out does.</summary>
    public List<MethodDef> AccessorsLoading(FieldDef field)
    {
        List<MethodDef> accessors = [];
        for (var link = latest[field.Token].Index; link != 0; link = entries[link].Previous)
        {
            var method = MetadataTokens.MethodDefinitionHandle(entries[link].Method);
            if (entries[link].Op is ILOpCode.Ldfld or ILOpCode.Ldsfld && entries[link].At <= LatestLoadOfGetter
                && MethodDef.IsSpecialRow(image.Reader.GetMethodDefinition(method)) && image.Method(method) is var accessor && accessor.Owner == field.Owner)
                accessors.Insert(0, accessor);
        }
        return accessors;
    }

    public bool IsUsed(MethodDef method) => latest[method.Token].Index != 0;

    /// <summary>Whether a test holds for every usage of a method. Some have thousands, so it stops at the first for which it does not.</summary>
    public bool All(MethodDef method, Predicate<Usage> holds)
    {
        var link = latest[method.Token].Index;
        while (link != 0 && holds(UsageAt(link)))
            link = entries[link].Previous;
        return link == 0;
    }

    /// <param name="member">The token of a definition.</param>
    /// <param name="method">The token of the method that names it.</param>
    /// <param name="op">The instruction that does.</param>
    /// <param name="at">Its number.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int member, int method, ILOpCode op, int at)
    {
        ref var link = ref latest[member].Index;
        var added = entries.Add(1);
        ref var entry = ref entries[added];
        (entry.Method, entry.Op, entry.At, entry.Previous, link) = (method, op, at, link, added);
    }

    /// <summary>Marks a usage as one that <see cref="BesidesRowLoads"/> leaves out.</summary>
    public void NoteOnlyIndexed(int usage) => entries[usage].OnlyIndexes = true;

    private List<Usage> Collect(int link, bool withLoads = true, bool withRowLoads = true)
    {
        List<Usage> usages = [];
        for (; link != 0; link = entries[link].Previous)
        {
            if ((withLoads || entries[link].Op is not (ILOpCode.Ldfld or ILOpCode.Ldsfld)) && (withRowLoads || !entries[link].OnlyIndexes))
                usages.Add(UsageAt(link));
        }
        usages.Reverse();
        return usages;
    }

    // One usage, and the link to the one before it of the same member.
    private struct Entry
    {
        public int Method;
        public int At;
        public int Previous;
        public ILOpCode Op;
        public bool OnlyIndexes;
    }
}
