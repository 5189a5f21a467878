using System.Collections;
using System.Reflection;
using System.Text;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace XCavity;

/// <summary>A group's member as the file has it: an address, a path, or a path in another file.</summary>
internal sealed record Hdf5Link(string Name, ulong Address, string? Path = null, string? File = null);

/// <summary>One source of a virtual data set. From the source's shape, it gives the runs of elements to copy.</summary>
internal sealed record Hdf5Source(
    string File,
    string Path,
    Func<ulong[], IEnumerable<(long From, long To, long Count)>> Runs
);

/// <summary>
/// All that works around a fault of PureHDF 2.2.0. Much of it reaches that version's private members, so the version is
/// pinned. PureHdfFaultsTests has a file for each fault.
/// </summary>
internal static class PureHdfFaults
{
    private const BindingFlags Any =
        BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.DoNotWrapExceptions;

    static PureHdfFaults()
    {
        H5Filter.Register(new LzfFilter());
        H5Filter.Register(new IdleFilter());
    }

    /// <summary>PureHDF looks for the superblock in the wrong places behind a user's block of over 512 bytes. So it is shown a file that has none.</summary>
    public static NativeFile Open(FileStream stream, long superblock) =>
        H5File.Open(superblock == 0 ? stream : new WithoutUserBlock(stream, superblock));

    public static ulong RootAddress(NativeFile file) => (ulong)file.Get<object>("Reference").Get<object>("Value");

    /// <summary>
    /// A group's links, none of them followed. PureHDF follows all as it lists them, and a link that leads to itself
    /// overflows the stack. It also trusts a parent's pointer to the table of members, which may be stale.
    /// </summary>
    public static IEnumerable<Hdf5Link> Links(NativeGroup group)
    {
        object[] messages =
        [
            .. group.Get<object>("Header").Each("HeaderMessages").Select(each => each.Get<object>("Data")),
        ];
        IEnumerable<object> Of(string type) => messages.Where(message => message.GetType().Name == type);
        if (Of("SymbolTableMessage").FirstOrDefault() is { } table)
        {
            MethodInfo key = typeof(NativeGroup).GetMethod("DecodeGroupKey", Any)!;
            object heap = table.Get<object>("LocalHeap"),
                tree = table.Call(
                    "GetBTree1",
                    key.CreateDelegate(typeof(Func<>).MakeGenericType(key.ReturnType), group)
                );
            string Name(object owner, string offset) => (string)heap.Call("GetObjectName", owner.Get<object>(offset));
            return ((IEnumerable)group.Call("EnumerateSymbolTableNodes", tree))
                .Cast<object>()
                .SelectMany(node => node.Each("GroupEntries"))
                .Select(entry => new Hdf5Link(
                    Name(entry, "LinkNameOffset"),
                    entry.Get<ulong>("HeaderAddress"),
                    entry.Get<object?>("ScratchPad") is { } pad && pad.GetType().Name == "SymbolicLinkScratchPad"
                        ? Name(pad, "LinkValueOffset")
                        : null
                ));
        }

        object info = Of("LinkInfoMessage").First();
        bool isCompact = (bool)Superblock(group).Call("IsUndefinedAddress", info.Get<ulong>("BTree2NameIndexAddress"));
        IEnumerable<object> links = isCompact
            ? Of("LinkMessage")
            : ((IEnumerable)group.Call("EnumerateLinkMessagesFromLinkInfoMessage", info)).Cast<object>();
        return links.Select(link => Linked(link.Get<string>("LinkName"), link.Get<object>("LinkInfo")));

        static Hdf5Link Linked(string name, object target) =>
            target.GetType().Name switch
            {
                "HardLinkInfo" => new Hdf5Link(name, target.Get<ulong>("HeaderAddress")),
                "SoftLinkInfo" => new Hdf5Link(name, 0, target.Get<string>("Value")),
                "ExternalLinkInfo" => new Hdf5Link(
                    name,
                    0,
                    target.Get<string>("FullObjectPath"),
                    target.Get<string>("FilePath")
                ),
                _ => new Hdf5Link(name, 0, name),
            };
    }

    /// <summary>The object at an address. Where PureHDF lists a group, one member that it cannot read fails them all.</summary>
    public static NativeObject At(NativeFile file, ulong address)
    {
        object reference = Activator.CreateInstance(Internal("VOL.Native.NativeNamedReference"), "", address, file)!;
        var found = (NativeObject)reference.Call("Dereference");
        if (found is NativeDataset data && data.Get<object?>("InternalFilterPipeline") is { } pipeline)
            ShiftFilters(pipeline);
        return found;
    }

    /// <summary>Whether PureHDF has met the layout in which HDF5 2 writes compressed data, if asked for its latest.</summary>
    public static bool IsLatestLayout(Exception error) =>
        error.Message.Contains("layout message version '5'", StringComparison.Ordinal);

    /// <summary>An attribute's words. PureHDF takes all text for UTF-8, but older programs write Å and ° in Latin-1.</summary>
    public static string[] Words(NativeObject owner, IH5Attribute attribute)
    {
        string[] words = [.. attribute.Read<string[]>().Select(word => word ?? "")];
        for (int i = 0; i < words.Length; i++)
        {
            if (!words[i].Contains('\uFFFD', StringComparison.Ordinal))
                continue;
            Memory<byte> all = attribute.Get<object>("Message").Get<Memory<byte>>("InputData");
            byte[] bytes = all.Slice(i * attribute.Type.Size, attribute.Type.Size).ToArray();
            if (attribute.Type.Class == H5DataTypeClass.VariableLength)
            {
                // The text's length, the address of its heap, and its index there.
                byte[] address = [.. bytes[4..^4], .. new byte[8]];
                bytes = HeapObject(owner, BitConverter.ToUInt64(address), BitConverter.ToUInt32(bytes.AsSpan()[^4..]));
            }

            words[i] = Encoding.Latin1.GetString(bytes).Split('\0')[0];
        }

        return words;
    }

    /// <summary>The sources of a virtual data set. PureHDF reads zeros for one that is missing, and reads the others with all its faults.</summary>
    public static IEnumerable<Hdf5Source> Sources(NativeDataset data)
    {
        object layout = data.Get<object>("InternalDataLayout").Get<object>("Properties");
        byte[] block = HeapObject(data, layout.Get<ulong>("Address"), layout.Get<uint>("Index"));
        using var driver = (IDisposable)
            Activator.CreateInstance(Internal("VFD.H5StreamDriver"), new MemoryStream(block), false)!;
        return
        [
            .. Internal("VOL.Native.VdsGlobalHeapBlock")
                .GetMethod("Decode", Any)!
                .Invoke(null, Any, null, [driver, Superblock(data)], null)!
                .Each("VdsDatasetEntries")
                .Select(entry => new Hdf5Source(
                    entry.Get<string>("SourceFileName"),
                    entry.Get<string>("SourceDataset"),
                    shape => Runs(entry, shape, data.Space.Dimensions)
                )),
        ];
    }

    private static IEnumerable<(long From, long To, long Count)> Runs(object entry, ulong[] sourceShape, ulong[] shape)
    {
        object source = entry.Get<object>("SourceSelection").Get<object>("Info"),
            target = entry.Get<object>("VirtualSelection").Get<object>("Info");
        ulong length = shape.Aggregate(1UL, (a, b) => a * b);
        ulong at = 0;
        while (at < length)
        {
            ulong[] place =
            [
                .. shape.Select((size, i) => at / shape.Skip(i + 1).Aggregate(1UL, (a, b) => a * b) % size),
            ];
            object found = target.Call("ToLinearIndex", shape, place);
            ulong count = found.Get<ulong>("MaxCount"),
                restOfRow = shape[^1] - place[^1];
            count = count == 0 ? restOfRow : Math.Min(count, restOfRow);
            if (found.Get<bool>("Success"))
            {
                object run = source.Call("ToCoordinates", sourceShape, found.Get<ulong>("LinearIndex"));
                count = Math.Clamp(run.Get<ulong>("MaxCount"), 1, count);
                ulong from = run.Get<ulong[]>("Coordinates")
                    .Zip(sourceShape)
                    .Aggregate(0UL, (sum, each) => sum * each.Second + each.First);
                yield return ((long)from, (long)at, (long)count);
            }

            at += count;
        }
    }

    /// <summary>
    /// Bit i of a chunk's mask says that filter i was skipped, as LZF is where it gains nothing. PureHDF tests bit i + 1,
    /// by a shift that counts modulo 32. So with 31 idle filters in front, each true one meets its own bit.
    /// </summary>
    private static void ShiftFilters(object pipeline)
    {
        PropertyInfo property = pipeline.GetType().GetProperty("FilterDescriptions", Any)!;
        var filters = (Array)property.GetValue(pipeline)!;
        Type type = filters.GetType().GetElementType()!;
        object flags = Activator.CreateInstance(type.GetProperty("Flags")!.PropertyType)!;
        var shifted = Array.CreateInstanceFromArrayType(filters.GetType(), 31 + filters.Length);
        for (int i = 0; i < 31; i++)
            shifted.SetValue(Activator.CreateInstance(type, IdleFilter.Id, flags, "idle", new uint[i / 30]), i);
        filters.CopyTo(shifted, 31);
        property.SetValue(pipeline, shifted);
    }

    private static byte[] HeapObject(NativeObject owner, ulong address, uint index)
    {
        object heap = Internal("VOL.Native.NativeCache")
            .GetMethod("GetGlobalHeapObject", Any)!
            .Invoke(null, Any, null, [owner.Get<object>("Context"), address, true], null)!;
        return heap.Get<IDictionary>("GlobalHeapObjects")[(int)index]!.Get<byte[]>("ObjectData");
    }

    private static object Superblock(NativeObject item) => item.Get<object>("Context").Get<object>("Superblock");

    private static Type Internal(string name) =>
        typeof(H5File).Assembly.GetType("PureHDF." + name, throwOnError: true)!;

    private static T Get<T>(this object owner, string name) =>
        (T)
            (
                owner.GetType().GetProperty(name, Any) ?? throw new MissingMemberException(owner.GetType().Name, name)
            ).GetValue(owner, Any, null, null, null)!;

    private static IEnumerable<object> Each(this object owner, string name) =>
        owner.Get<IEnumerable>(name).Cast<object>();

    private static object Call(this object owner, string name, params object[] arguments) =>
        (
            (owner is NativeGroup ? typeof(NativeGroup) : owner.GetType()).GetMethod(name, Any)
            ?? throw new MissingMemberException(owner.GetType().Name, name)
        ).Invoke(owner, Any, null, arguments, null)!;

    /// <summary>It changes nothing. With a parameter it copies, since PureHDF keeps a raw chunk in a buffer that it has given back to its pool.</summary>
    private sealed class IdleFilter : IH5Filter
    {
        /// <summary>HDF5 keeps the numbers from 256 to 511 for filters that no file holds.</summary>
        public const ushort Id = 511;

        public ushort FilterId => Id;

        public string Name => "idle";

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];

        public Memory<byte> Filter(FilterInfo info) => info.Parameters.Length > 0 ? info.Buffer.ToArray() : info.Buffer;
    }

    /// <summary>A file from its superblock on, in which the base address reads as 0.</summary>
    private sealed class WithoutUserBlock : Stream
    {
        private readonly FileStream file;
        private readonly long start;
        private readonly int baseAddress;
        private readonly int addressSize;

        public WithoutUserBlock(FileStream file, long start)
        {
            (this.file, this.start) = (file, start);
            byte[] head = new byte[16];
            RandomAccess.Read(file.SafeFileHandle, head, start);
            int version = head[8];
            (baseAddress, addressSize) = version < 2 ? (24 + 4 * version, head[13]) : (12, head[9]);
            file.Position = start;
        }

        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => file.Length - start;

        public override long Position
        {
            get => file.Position - start;
            set => file.Position = start + value;
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            long from = Position;
            int read = file.Read(buffer, offset, count);
            for (long at = Math.Max(from, baseAddress); at < Math.Min(from + read, baseAddress + addressSize); at++)
                buffer[offset + at - from] = 0;
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            file.Seek(origin == SeekOrigin.Begin ? start + offset : offset, origin) - start;

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }

    /// <summary>h5py's own compression. A control byte below 32 is followed by that many literals and one more; any other copies earlier output.</summary>
    private sealed class LzfFilter : IH5Filter
    {
        public ushort FilterId => 32000;

        public string Name => "lzf";

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];

        public Memory<byte> Filter(FilterInfo info)
        {
            ReadOnlySpan<byte> packed = info.Buffer.Span;
            // A checksum may have been added to the chunk before it was packed.
            byte[] plain = new byte[info.ChunkSize + sizeof(uint)];
            int written = 0;
            int at = 0;
            while (at < packed.Length)
            {
                int control = packed[at++],
                    length = control >> 5;
                if (length == 0)
                {
                    packed.Slice(at, control + 1).CopyTo(plain.AsSpan(written));
                    (at, written) = (at + control + 1, written + control + 1);
                    continue;
                }

                length += 2 + (length == 7 ? packed[at++] : 0);
                for (int back = ((control & 31) << 8) + packed[at++] + 1; length > 0; length--, written++)
                    plain[written] = plain[written - back];
            }

            return plain.AsMemory(0, written);
        }
    }
}
