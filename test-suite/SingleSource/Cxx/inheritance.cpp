// Virtual calls, virtual bases, casts across a diamond, member pointers, and the order of static objects.
#include <cstdio>
#include <memory>
#include <typeinfo>

namespace {
struct Announcer {
  const char *name;
  explicit Announcer(const char *name) : name(name) { std::printf("%s begins\n", name); }
  ~Announcer() { std::printf("%s ends\n", name); }
} global("global");

struct Account {
  long balance = 100;
  virtual ~Account() = default;
  virtual void month() { balance -= 1; }
  void bonus() { balance += 5; }
};

struct Saving : virtual Account {
  long rate = 3;
  void month() override { balance += rate; }
};

struct Checking : virtual Account {
  long fee = 2;
  void month() override { balance -= fee; }
};

struct Combined final : Saving, Checking {
  void month() override {
    static Announcer local("local");
    Saving::month();
    Checking::month();
  }
};
} // namespace

int main() {
  std::unique_ptr<Account> accounts[] = {std::make_unique<Account>(), std::make_unique<Saving>(),
                                         std::make_unique<Checking>(), std::make_unique<Combined>()};
  void (Account::*const events[])() = {&Account::month, &Account::bonus, &Account::month};
  long fees = 0;
  for (int i = 0; i < 1200000; i++) {
    Account &account = *accounts[i % 4];
    (account.*events[i % 3])();
    if (auto *saving = dynamic_cast<Saving *>(&account))
      if (auto *both = dynamic_cast<Checking *>(saving))
        fees += both->fee;
  }
  for (auto &owner : accounts) {
    Account &account = *owner;
    std::printf("%ld%s\n", account.balance, typeid(account) == typeid(Combined) ? " combined" : "");
  }
  std::printf("fees %ld\n", fees);
}
