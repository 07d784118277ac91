#include "Medium.hpp"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <stdexcept>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace
{
constexpr uint64_t layoutVersion = 0x3130'6d75'6964'656d; // "medium01"

struct flock byteLock(Medium::Kind kind, int index)
{
    struct flock lock = {};
    lock.l_type = F_WRLCK;
    lock.l_start = (kind == Medium::Kind::Seat ? Medium::places : 0) + index;
    lock.l_len = 1;
    return lock;
}
}

Medium::Medium(const std::string &path, Kind kind) : file(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600))
{
    try
    {
        attach(kind);
    }
    catch (const std::runtime_error &error)
    {
        detach();
        throw std::runtime_error("cannot use the medium '" + path + "': " + error.what());
    }
}

Medium::~Medium()
{
    detach();
}

bool Medium::isHeldByAnother(Kind kind, int index) const
{
    struct flock lock = byteLock(kind, index);
    return fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

void Medium::attach(Kind kind)
{
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0 || (status.st_size == 0 && ftruncate(file, sizeof(Shared)) != 0))
        throw std::runtime_error(std::strerror(errno));
    if (status.st_size != 0 && status.st_size != sizeof(Shared))
        throw std::runtime_error("it is some other file");

    void *memory = mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (memory == MAP_FAILED)
        throw std::runtime_error(std::strerror(errno));
    shared = static_cast<Shared *>(memory);

    uint64_t version = 0;
    if (!shared->version.compare_exchange_strong(version, layoutVersion) && version != layoutVersion)
        throw std::runtime_error("another version of the module made it");

    for (; place < places; place++)
    {
        struct flock lock = byteLock(kind, place);
        if (fcntl(file, F_OFD_SETLK, &lock) == 0)
            return;
    }
    throw std::runtime_error("it takes at most " + std::to_string(places) + " transmitters and as many receivers");
}

void Medium::detach()
{
    if (shared != nullptr)
        munmap(shared, sizeof(Shared));
    if (file >= 0)
        close(file);
}
